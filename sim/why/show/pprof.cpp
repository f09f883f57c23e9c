// The fields' numbers are those of proto/profile.proto, in github.com/google/pprof.
#include <protozero/pbf_writer.hpp>

#include "sim/io/console.h"
#include "sim/why/show/numbering.h"
#include "sim/why/show/profiles.h"

namespace pagegrind::why {
namespace {

using protozero::pbf_tag_type;
using protozero::pbf_writer;

struct PprofField {
  static constexpr pbf_tag_type kSampleType = 1, kSample = 2, kMapping = 3, kLocation = 4,
                                kFunction = 5, kStringTable = 6, kDefaultSampleType = 14;
  static constexpr pbf_tag_type kId = 1;  // of a mapping, a location or a function
  static constexpr pbf_tag_type kType = 1, kUnit = 2;
  static constexpr pbf_tag_type kLocationIds = 1, kValues = 2;
  static constexpr pbf_tag_type kObjectName = 5, kHasFunctions = 7, kHasInlineFrames = 10;
  static constexpr pbf_tag_type kMappingId = 2, kLine = 4;
  static constexpr pbf_tag_type kFunctionId = 1, kLineNumber = 2;
  static constexpr pbf_tag_type kName = 2, kFileName = 4;
};

void add_samples(pbf_writer& message, const StackProfile& profile) {
  for (const auto& [stack, tally] : profile.stacks) {
    pbf_writer sample(message, PprofField::kSample);
    std::vector<std::uint64_t> numbers(stack.rbegin(), stack.rend());
    for (std::uint64_t& id : numbers) ++id;
    sample.add_packed_uint64(PprofField::kLocationIds, numbers.begin(), numbers.end());
    numbers.clear();
    for (const Measure& measure : profile.measures) numbers.push_back(measure.of(tally));
    sample.add_packed_uint64(PprofField::kValues, numbers.begin(), numbers.end());
  }
}

}  // namespace

std::string pprof_message(const StackProfile& profile, const Measure& preferred) {
  std::string bytes;
  pbf_writer message(bytes);
  Numbering<std::string> strings;
  strings.of("");
  for (const Measure& measure : profile.measures) {
    pbf_writer type(message, PprofField::kSampleType);
    type.add_uint32(PprofField::kType, strings.of(measure.name));
    type.add_uint32(PprofField::kUnit, strings.of(measure.is_bytes ? "bytes" : "count"));
  }
  message.add_uint32(PprofField::kDefaultSampleType, strings.of(preferred.name));
  add_samples(message, profile);

  // Ids count from 1.
  Numbering<std::string> objects;
  Numbering<std::pair<std::string, std::string>> functions;
  std::uint32_t id = 0;
  for (const CodeLocation& frame : profile.frames) {
    pbf_writer location(message, PprofField::kLocation);
    location.add_uint32(PprofField::kId, ++id);
    location.add_uint32(PprofField::kMappingId, objects.of(frame.object) + 1);
    pbf_writer line(location, PprofField::kLine);
    line.add_uint32(PprofField::kFunctionId, functions.of({frame.function, frame.file}) + 1);
    line.add_uint32(PprofField::kLineNumber, frame.line);
  }
  id = 0;
  for (const std::string& object : objects.things()) {
    pbf_writer mapping(message, PprofField::kMapping);
    mapping.add_uint32(PprofField::kId, ++id);
    mapping.add_uint32(PprofField::kObjectName, strings.of(object));
    // Everything has its name, so pprof need not look for the binaries.
    for (auto flag = PprofField::kHasFunctions; flag <= PprofField::kHasInlineFrames; ++flag) {
      mapping.add_bool(flag, true);
    }
  }
  id = 0;
  for (const auto& [name, file] : functions.things()) {
    pbf_writer function(message, PprofField::kFunction);
    function.add_uint32(PprofField::kId, ++id);
    function.add_uint32(PprofField::kName, strings.of(name));
    function.add_uint32(PprofField::kFileName, strings.of(file));
  }
  for (const std::string& text : strings.things()) {
    message.add_string(PprofField::kStringTable, printable(text));
  }
  return bytes;
}

}  // namespace pagegrind::why
