#include "core/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

namespace yardplan {

void parallel_for(int size, int threads, const std::function<void(int)>& task) {
  std::atomic<int> next = 0;
  const auto work = [&] {
    for (int index = next++; index < size; index = next++) task(index);
  };
  std::vector<std::future<void>> others;
  for (int thread = 1; thread < std::min(size, threads); ++thread) {
    others.push_back(std::async(std::launch::async, work));
  }
  work();
  for (std::future<void>& other : others) other.get();
}

}  // namespace yardplan
