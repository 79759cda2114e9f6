#include "client/server/interrupt.h"

#include <cstdlib>
#include <ctime>

namespace apsp2::client {

// A thread waits for the signals, because a handler may not call into libpqxx.
CancelOnInterrupt::CancelOnInterrupt(Database& database) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  // Under nohup a hang-up must stay ignored.
  struct sigaction hang_up {};
  sigaction(SIGHUP, nullptr, &hang_up);
  if (hang_up.sa_handler != SIG_IGN) sigaddset(&signals, SIGHUP);
  pthread_sigmask(SIG_BLOCK, &signals, &previous_mask_);

  watcher_ = std::jthread([signals, &database](const std::stop_token& stop) {
    const timespec pause = {.tv_sec = 0, .tv_nsec = 50'000'000};
    bool interrupted = false;
    while (!stop.stop_requested()) {
      const int signal = sigtimedwait(&signals, nullptr, &pause);
      if (signal == SIGINT && interrupted) std::_Exit(128 + signal);
      interrupted |= signal > 0;
      // Again and again: the server drops a request that comes between two statements.
      if (interrupted) database.cancel();
    }
  });
}

CancelOnInterrupt::~CancelOnInterrupt() {
  watcher_.request_stop();
  watcher_.join();
  pthread_sigmask(SIG_SETMASK, &previous_mask_, nullptr);
}

}  // namespace apsp2::client
