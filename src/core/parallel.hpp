#pragma once

#include <functional>

namespace yardplan {

/// Calls task(0) to task(size - 1), begun in that order, on up to `threads` threads, and passes on any exception.
void parallel_for(int size, int threads, const std::function<void(int)>& task);

}  // namespace yardplan
