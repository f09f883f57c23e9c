// The living processes, and what the system calls on memory and on descriptors do to them.
#pragma once

#include <map>
#include <memory>

#include "sim/linux/faults.h"

namespace pagegrind::mm {

class Processes {
 public:
  Processes(Cgroup& cgroup, PageCache& page_cache, Faults& faults)
      : cgroup_(cgroup), page_cache_(page_cache), faults_(faults) {}

  // A process begins when it is first named.
  Process& operator[](SpaceId space);
  const std::map<SpaceId, Process>& all() const { return processes_; }

  void apply(const Event& event);

 private:
  std::shared_ptr<VirtualMemory> new_memory(SpaceId space);
  void fork(const Event& event);
  void copy_mapping(VirtualMemory& parent, VirtualMemory& child, const Mapping& mapping);
  void end(SpaceId space);

  void change_memory(Process& process, const Event& event);
  void map(Process& process, const Event& event);
  void remove(VirtualMemory& memory, Address start, Address end);
  void move(VirtualMemory& memory, const Event& event);
  void free_unused_tables(VirtualMemory& memory, Address start, Address end);

  void use_descriptor(Process& process, const Event& event);
  void close(Process& process, std::uint32_t descriptor);

  Cgroup& cgroup_;
  PageCache& page_cache_;
  Faults& faults_;
  std::map<SpaceId, Process> processes_;
};

}  // namespace pagegrind::mm
