#include "sim/device/device.h"

#include <algorithm>
#include <array>

#include "sim/base/text.h"

namespace pagegrind {
namespace {

constexpr Parameter figure(std::string_view name, std::string_view help,
                           std::string_view preset = "") {
  return {.name = name, .help = help, .preset = preset, .max = 1e12};
}

constexpr Parameter extent(std::string_view name, std::string_view help, std::string_view preset,
                           std::string_view words) {
  return {name, help, ParameterType::kSize, preset, words, 1, 1U << 30};
}

constexpr Parameter kReadNs = figure("read-ns", "time to read from the swap device");
constexpr Parameter kWriteNs = figure("write-ns", "time to write to it");
constexpr Parameter kPer = extent("per", "the bytes that those times are for", "page", "page");
constexpr Parameter kWriteUnit =
    extent("write-unit", "what a write-back is rounded up to", "page", "subpage|page");
constexpr Parameter kReadNj = figure("read-nj", "energy to read a bit from it");
constexpr Parameter kWriteNj = figure("write-nj", "energy to write a bit to it");
constexpr Parameter kLine = extent("line", "the bytes that one reference transfers", "64", "");
constexpr Parameter kDramReadNs = figure("dram-read-ns", "time to read a line of DRAM", "50");
constexpr Parameter kDramWriteNs = figure("dram-write-ns", "time to write one", "50");
constexpr Parameter kDramReadNj = figure("dram-read-nj", "energy to read a bit of DRAM", "0.1");
constexpr Parameter kDramWriteNj = figure("dram-write-nj", "energy to write one", "0.1");
constexpr Parameter kPcmReadNs = figure("pcm-read-ns", "time to read a line of a PCM frame", "50");
constexpr Parameter kPcmWriteNs = figure("pcm-write-ns", "time to write one", "500");
constexpr Parameter kPcmReadNj = figure("pcm-read-nj", "energy to read a bit of it", "0.1");
constexpr Parameter kPcmWriteNj = figure("pcm-write-nj", "energy to write one", "0.5");
constexpr Parameter kNextReadNs =
    figure("next-read-ns", "time for a page that is read ahead; by default that of any page");
constexpr Parameter kFileReadNs =
    figure("file-read-ns", "time to read a page of a file; by default as from swap");
constexpr Parameter kFileNextReadNs = figure("file-next-read-ns", "time to read one ahead");
constexpr Parameter kFileWriteNs = figure("file-write-ns", "time to write one");
constexpr Parameter kFaultNs = figure("fault-ns", "the kernel's own time for a fault", "1000");

constexpr std::array kDeviceParameters = {
    kReadNs,     kWriteNs,     kPer,        kWriteUnit,      kReadNj,      kWriteNj,    kLine,
    kDramReadNs, kDramWriteNs, kDramReadNj, kDramWriteNj,    kPcmReadNs,   kPcmWriteNs, kPcmReadNj,
    kPcmWriteNj, kNextReadNs,  kFileReadNs, kFileNextReadNs, kFileWriteNs, kFaultNs};

constexpr std::array<std::string_view, 7> kDevicePresets = {
    "pcm:read-ns=50:write-ns=500:per=64:write-unit=subpage:read-nj=0.1:write-nj=0.5",
    "flash:read-ns=25000:write-ns=200000:per=2K",
    "hdd:read-ns=5000000:write-ns=6000000",
    "nvme:read-ns=71400:next-read-ns=1280:write-ns=20000",
    "ssd:read-ns=100000:next-read-ns=7590:write-ns=25000",
    ("zram:read-ns=2250:write-ns=9700:file-read-ns=71400:file-next-read-ns=1280:"
     "file-write-ns=20000"),
    "custom",
};

std::string_view word_before(char separator, std::string_view text) {
  return text.substr(0, text.find(separator));
}

// The user's assignments, then those of the named preset that the user left alone.
Expected<std::vector<std::string_view>> device_assignments(std::string_view text) {
  std::vector<std::string_view> names;
  names.reserve(kDevicePresets.size());
  for (const std::string_view preset : kDevicePresets) names.push_back(word_before(':', preset));
  auto assignments = split(text, ':');
  const auto name = std::ranges::find(names, spelt_as_in(names, assignments[0]));
  if (name == names.end()) {
    return Failure{"unknown device '" + std::string(assignments[0]) + "'" +
                   did_you_mean(assignments[0], names) + "; the devices are " + join(names)};
  }
  for (const std::string_view preset : split(kDevicePresets[name - names.begin()], ':')) {
    const auto sets_the_same = [&](std::string_view given) {
      return is_name(word_before('=', given), word_before('=', preset));
    };
    if (std::ranges::none_of(assignments, sets_the_same)) assignments.push_back(preset);
  }
  assignments.erase(assignments.begin());
  return assignments;
}

// As typed, but with the preset's name in its usual case.
std::string device_name(std::string_view text) {
  const std::string_view typed = word_before(':', text);
  for (const std::string_view preset : kDevicePresets) {
    const std::string_view name = word_before(':', preset);
    if (is_name(typed, name)) return std::string(name).append(text.substr(typed.size()));
  }
  return std::string(text);
}

}  // namespace

std::uint64_t Device::write_read_ratio() const {
  constexpr double kLargest = 1e9;
  if (swap.write_ns <= swap.read_ns) return 1;
  const double halves = 2 * std::min(swap.write_ns / swap.read_ns, kLargest);
  return (static_cast<std::uint64_t>(halves) + 1) / 2;
}

std::span<const Parameter> device_parameters() { return kDeviceParameters; }

Expected<Device> parse_device(std::string_view text, Bytes page_size, Bytes subpage_size) {
  const auto assignments = device_assignments(text);
  if (!assignments) return assignments.failure();
  const std::string owner = "device " + std::string(text);
  const auto given = Arguments::parse(owner, kDeviceParameters, *assignments);
  if (!given) return given.failure();
  if (!given->is_number(kReadNs) || !given->is_number(kWriteNs)) {
    return Failure{owner + ": give its times, as in custom:read-ns=9000:write-ns=20000"};
  }
  if (given->is_number(kReadNj) != given->is_number(kWriteNj)) {
    return Failure{owner + ": give both read-nj and write-nj, or neither"};
  }

  const auto bytes = [&](const Parameter& parameter) {
    if (given->is_number(parameter)) return given->size(parameter);
    return given->is(parameter, "page") ? page_size : subpage_size;
  };
  const auto real = [&](const Parameter& parameter) { return given->real(parameter); };
  const auto real_or = [&](const Parameter& parameter, double otherwise) {
    return given->is_number(parameter) ? real(parameter) : otherwise;
  };
  const double transfers = static_cast<double>(page_size) / static_cast<double>(bytes(kPer));
  const double page_read_ns = real(kReadNs) * transfers;
  const PageTimes swapped{page_read_ns, real_or(kNextReadNs, page_read_ns),
                          real(kWriteNs) * transfers};
  return Device{
      .name = device_name(text),
      .swap = {real(kReadNs), real(kWriteNs), bytes(kPer), real(kReadNj), real(kWriteNj)},
      .write_unit = bytes(kWriteUnit),
      .has_energy = given->is_number(kReadNj),
      .dram = {real(kDramReadNs), real(kDramWriteNs), bytes(kLine), real(kDramReadNj),
               real(kDramWriteNj)},
      .pcm = {real(kPcmReadNs), real(kPcmWriteNs), bytes(kLine), real(kPcmReadNj),
              real(kPcmWriteNj)},
      .swapped = swapped,
      .files = {real_or(kFileReadNs, swapped.first_read_ns),
                real_or(kFileNextReadNs, swapped.next_read_ns),
                real_or(kFileWriteNs, swapped.write_ns)},
      .fault_ns = real(kFaultNs),
  };
}

}  // namespace pagegrind
