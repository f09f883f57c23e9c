#include "sim/cache/geometry.h"

#include <bit>

#include "sim/base/text.h"

namespace pagegrind {
namespace {

// The preset supplies the fields that the text leaves off its end.
Expected<CacheShape> parse_shape(std::string_view option, std::string_view text,
                                 CacheShape preset) {
  const auto fail = [&](const char* cause) {
    return Failure{std::string(option) + " " + std::string(text) + ": " + cause};
  };
  const auto fields = split(text, ',');
  if (fields.empty() || fields.size() > 3)
    return fail("expected SIZE[,WAYS[,LINE]], such as 8M or 32768,8,64");
  const auto size = parse_bytes(fields[0]);
  const auto ways = fields.size() > 1 ? parse_count(fields[1]) : preset.ways;
  const auto line = fields.size() > 2 ? parse_bytes(fields[2]) : preset.line;
  if (!size || !ways || !line) return fail("SIZE, WAYS and LINE must be whole numbers");
  if (!std::has_single_bit(line->count) || *line < Bytes{16} || *line > Bytes{4096}) {
    return fail("the line size must be a power of two from 16 to 4096");
  }
  if (*ways < 1 || *ways > 1024) return fail("the number of ways must be from 1 to 1024");
  if (*size > Bytes{1U << 30}) return fail("the size must be at most 1G");
  const CacheShape shape{*size, static_cast<std::uint32_t>(*ways), *line};
  if (*line * *ways * shape.sets() != *size || shape.sets() == 0) {
    return fail("the number of sets, SIZE / (WAYS x LINE), must be a whole number above 0");
  }
  return shape;
}

Expected<std::optional<CacheShape>> parse_first_level(std::string_view option,
                                                      std::string_view text, CacheShape preset,
                                                      Bytes line) {
  if (is_name(text, "none")) return std::optional<CacheShape>{};
  preset.line = line;
  if (text.empty()) return std::optional{preset};
  const auto shape = parse_shape(option, text, preset);
  if (!shape) return shape.failure();
  if (shape->line != line) {
    return Failure{std::string(option) + " " + std::string(text) +
                   ": the line size must equal that of --LL, " + count_text(line.count)};
  }
  return std::optional{*shape};
}

}  // namespace

Expected<CacheGeometry> parse_geometry(std::string_view i1, std::string_view d1,
                                       std::string_view ll) {
  const CacheGeometry preset;
  const auto last = ll.empty() ? preset.ll : parse_shape("--LL", ll, preset.ll);
  if (!last) return last.failure();
  const auto instructions = parse_first_level("--I1", i1, *preset.i1, last->line);
  if (!instructions) return instructions.failure();
  const auto data = parse_first_level("--D1", d1, *preset.d1, last->line);
  if (!data) return data.failure();
  return CacheGeometry{*instructions, *data, *last};
}

std::string shape_text(const std::optional<CacheShape>& shape) {
  if (!shape) return "none";
  return count_text(shape->size.count) + "," + count_text(shape->ways) + "," +
         count_text(shape->line.count);
}

}  // namespace pagegrind
