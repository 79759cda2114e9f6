// Counts what the process takes through `new` and through the engine's own mappings.
#pragma once

#include <cstdint>
#include <functional>

namespace apsp2::test {

// Sanitizers keep the allocator to themselves.
bool can_meter_memory();

// The most bytes that were held at once during `body`, beyond those held before it.
uint64_t peak_memory_of(const std::function<void()>& body);

}  // namespace apsp2::test
