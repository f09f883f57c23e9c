// Makes each chunk once and hands it to every consumer. Threads take whichever task is ready, so
// reading overlaps with simulating, and no thread belongs to either.
#pragma once

#include <functional>
#include <span>

#include "sim/pager/reference.h"

namespace pagegrind {

// Replaces the chunk's contents; false at the end.
using ChunkProducer = std::function<bool(Chunk&)>;
// Is given the chunks in order, by one thread at a time.
using ChunkConsumer = std::function<void(const Chunk&)>;

// The caller's thread is one of the `threads`, and calls `between_tasks` after each chunk that it
// handles and while it waits. The first exception stops the work and is rethrown.
void broadcast(const ChunkProducer& produce, std::span<const ChunkConsumer> consumers,
               unsigned threads, const std::function<void()>& between_tasks = {});

// How many processors this process may use.
unsigned available_processors();

}  // namespace pagegrind
