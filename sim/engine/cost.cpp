#include "sim/engine/cost.h"

#include <algorithm>

namespace pagegrind {
namespace {

struct Bill {
  double time_ns = 0;
  double energy_nj = 0;

  void add(const Medium& medium, double bytes_read, double bytes_written) {
    time_ns += (bytes_read * medium.read_ns + bytes_written * medium.write_ns) /
               static_cast<double>(medium.per);
    energy_nj +=
        8 * (bytes_read * medium.read_nj_per_bit + bytes_written * medium.write_nj_per_bit);
  }
};

double read_ns(const PageTimes& times, std::uint64_t requests, std::uint64_t pages) {
  return static_cast<double>(requests) * times.first_read_ns +
         static_cast<double>(pages - std::min(pages, requests)) * times.next_read_ns;
}

// The references are touches, which say nothing of the time spent in memory, so this is only the
// time that paging takes.
Cost linux_cost_of(const Counters& counters, const Settings& settings) {
  const Device& device = settings.device;
  Bill writes;
  writes.add(device.swap, 0, static_cast<double>(counters.written_rounded));
  const auto faults = static_cast<double>(counters.major_faults + counters.minor_faults);
  const double total = read_ns(device.swapped, counters.swap_requests, counters.swap_ins) +
                       read_ns(device.files, counters.file_requests, counters.file_reads) +
                       static_cast<double>(counters.file_writes) * device.files.write_ns +
                       writes.time_ns + faults * device.fault_ns;
  const double cold = read_ns(device.files, counters.cold_file_requests,
                              counters.file_reads - counters.file_refaults) +
                      static_cast<double>(counters.cold_faults) * device.fault_ns;
  return {total, std::min(cold, total), std::nullopt};
}

}  // namespace

Cost cost_of(const Counters& counters, const Settings& settings) {
  if (settings.model.is_linux) return linux_cost_of(counters, settings);
  const Device& device = settings.device;
  const auto pages = [&](std::uint64_t count) {
    return static_cast<double>(settings.page_size) * static_cast<double>(count);
  };
  const auto lines = [&](std::uint64_t count) {
    return static_cast<double>(device.dram.per) * static_cast<double>(count);
  };

  Bill total;
  total.add(device.swap, pages(counters.faults), static_cast<double>(counters.written_rounded));
  total.add(
      device.dram,
      lines(counters.reads() - counters.pcm_reads_in_place) + pages(counters.migrations_to_pcm),
      lines(counters.writes - counters.pcm_writes_in_place) + pages(counters.migrations_to_dram));
  total.add(
      device.pcm, lines(counters.pcm_reads_in_place) + pages(counters.migrations_to_dram),
      lines(counters.pcm_writes_in_place) + pages(counters.pcm_fills + counters.migrations_to_pcm));
  Bill cold;
  cold.add(device.swap, pages(counters.cold_faults), 0);

  return {total.time_ns, cold.time_ns,
          device.has_energy ? std::optional(total.energy_nj) : std::nullopt};
}

}  // namespace pagegrind
