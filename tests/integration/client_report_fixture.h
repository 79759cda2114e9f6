#pragma once

#include <unistd.h>

#include "client_fixture.h"

namespace apsp2::test {

class ClientReport : public ClientTest<> {
 protected:
  std::string report(const std::string& edges, const std::string& arguments = "",
                     Strings options = {}) {
    const std::string result = db().value("SELECT apsp2_compute($1" + arguments + ")", {edges});
    options.insert(options.begin(), {"report", result, "-o", files_.path("report.html")});
    output_of(command(options));
    return read_file(files_.path("report.html"));
  }
};

class ClientReportInBrowser : public ClientReport {
 protected:
  void SetUp() override {
    ClientReport::SetUp();
    if (run_program({"env", "chromium", "--version"}).exit_code != 0)
      GTEST_SKIP() << "needs chromium";
  }

  // Opens the report, takes the `steps`, which call report_user.js, and keeps what the probe saw.
  // Every page must also fit a phone.
  void open_report(const std::string& steps = "") {
    for (const std::string name : {"report_probe.html", "report_user.js"})
      files_.write(name, read_file(APSP2_SOURCE_DIR "/tests/integration/" + name));
    files_.write(
        "steps.js",
        "function steps({type, press, click, doubleClick, drag, pinch, scrollAnswer, look}) {" +
            steps + "}");
    Strings argv = {"chromium",
                    "--headless",
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    "--host-resolver-rules=MAP * ~NOTFOUND",
                    "--user-data-dir=" + files_.path("profile"),
                    "--allow-file-access-from-files",
                    "--dump-dom",
                    "file://" + files_.path("report_probe.html")};
    if (geteuid() == 0) argv.emplace_back("--no-sandbox");
    const std::string page = output_of(argv);
    const size_t start = page.find("<output>");
    ASSERT_NE(start, std::string::npos) << page;
    findings_ = page.substr(start + 8, page.find("</output>") - start - 8);
    EXPECT_EQ(db().value("SELECT coalesce($1::jsonb ->> 'error', '')", {findings_}), "");
    EXPECT_EQ(seen("clipped"), "[]");
  }

  // A key such as "first.zoom" leads into what look("first") saw.
  std::string seen(const std::string& key) {
    return db().value("SELECT $1::jsonb #>> string_to_array($2, '.')", {findings_, key});
  }
  Strings seen_list(const std::string& key) {
    return db().column("SELECT jsonb_array_elements_text($1::jsonb #> string_to_array($2, '.'))",
                       {findings_, key});
  }

 private:
  std::string findings_;
};

}  // namespace apsp2::test
