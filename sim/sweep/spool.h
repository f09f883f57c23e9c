// A trace's chunks on disk, for jobs that must know its footprint or its future before they start.
#pragma once

#include <vector>

#include "sim/pager/reference.h"
#include "sim/sweep/array_store.h"

namespace pagegrind {

class Spool {
 public:
  void append(const Chunk& chunk);
  // Works out the next uses, from the last chunk back to the first.
  void look_ahead(Foresight wanted);

  std::size_t size() const { return entries_.size(); }
  // With next uses up to `wanted`, which look_ahead() must have covered.
  void read(std::size_t index, Foresight wanted, Chunk& chunk);

 private:
  struct Entry {
    Tick start;
    std::uint64_t writes;
    ArrayStore::Place references;
    ArrayStore::Place unmaps;
    ArrayStore::Place next_use;
    ArrayStore::Place next_alike;
  };

  ArrayStore store_;
  std::vector<Entry> entries_;
  Pages footprint_;
};

}  // namespace pagegrind
