#include "sim/experiment/labels.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/base/text.h"
#include "sim/io/console.h"

namespace pagegrind {

void Labels::add(std::string_view name, std::string_view text) {
  labels_.push_back({std::string(name), std::string(text)});
}

void Labels::add_family(std::string_view family, std::string_view text) {
  const auto add_part = [&](std::string_view name, std::string_view value) {
    labels_.push_back({std::string(name), std::string(value), family});
  };
  const auto pieces = split(text, ':');
  add_part(family, text);
  add_part(fmt::format("{}-name", family), pieces.front());
  for (const std::string_view piece : std::span(pieces).subspan(1)) {
    const std::size_t equals = std::min(piece.find('='), piece.size());
    add_part(piece.substr(0, equals), piece.substr(std::min(equals + 1, piece.size())));
  }
}

const Label* Labels::find(std::string_view name) const {
  const auto found = std::ranges::find(labels_, name, &Label::name);
  return found == labels_.end() ? nullptr : &*found;
}

bool Labels::has(std::string_view name, std::string_view text) const {
  return std::ranges::any_of(labels_, [&](const Label& label) {
    if (label.name != name) return false;
    if (label.text == text) return true;
    const bool named_by_user = name == "run" || label.family == "trace";
    if (!named_by_user && is_name(text, label.text)) return true;
    // A double would take two large seeds for one.
    if (parse_digits(text) && parse_digits(label.text)) {
      return parse_digits(text) == parse_digits(label.text);
    }
    return parse_real(text) && parse_real(text) == parse_real(label.text);
  });
}

std::string Labels::describe(std::string_view name) const {
  const Label* label = find(name);
  if (label == nullptr) return fmt::format("no {}", name);
  if (label->is_whole() || name == fmt::format("{}-name", label->family)) return label->text;
  if (name != "memory") return fmt::format("{}={}", name, label->text);
  const auto frames = parse_digits(label->text);
  return frames ? counted(*frames, "frame") : label->text + " memory";
}

}  // namespace pagegrind
