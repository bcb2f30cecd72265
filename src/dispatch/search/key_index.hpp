// Finds the earlier item with the same 64-bit key. The keys are random sums, so they need no further mixing, and two
// different states share one with a chance of 1 in 2^64.
#pragma once

#include <cstdint>
#include <vector>

#include "core/indices.hpp"

namespace yardplan::dispatch {

class KeyIndex {
 public:
  void clear() {
    ++era_;
    size_ = 0;
  }

  /// The number stored under the key, which is `number` if the key is new.
  int find_or_add(std::uint64_t key, int number) {
    if (2 * ++size_ > slots_.size()) grow();
    Slot& slot = slot_of(key);
    if (slot.era == era_) {
      --size_;
    } else {
      slot = {key, number, era_};
    }
    return slot.number;
  }

 private:
  struct Slot {
    std::uint64_t key = 0;
    int number = none;
    unsigned era = 0;
  };

  Slot& slot_of(std::uint64_t key) {
    std::size_t place = key & (slots_.size() - 1);
    while (slots_[place].era == era_ && slots_[place].key != key) place = (place + 1) & (slots_.size() - 1);
    return slots_[place];
  }

  void grow() {
    std::vector<Slot> old(2 * slots_.size());
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.era == era_) slot_of(slot.key) = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(64);
  std::size_t size_ = 0;
  unsigned era_ = 1;
};

}  // namespace yardplan::dispatch
