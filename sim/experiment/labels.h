// The names by which figures and claims choose jobs and group them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pagegrind {

struct Label {
  std::string name;
  std::string text;
  // "trace", "policy", "device" or "model" for that label and those that are parts of it; else
  // empty.
  std::string_view family;

  // Its text spells out the rest of its family.
  bool is_whole() const { return name == family; }
};

class Labels {
 public:
  void add(std::string_view name, std::string_view text);
  // Of "ws-clock:coefficient=1": the whole, FAMILY-name and each parameter. `family` is a literal.
  void add_family(std::string_view family, std::string_view text);

  const std::vector<Label>& all() const { return labels_; }
  // The first of that name, or null.
  const Label* find(std::string_view name) const;
  // Numbers match however they are spelt.
  bool has(std::string_view name, std::string_view text) const;

  // For a legend: "clock", "10% memory", "coefficient=0.5".
  std::string describe(std::string_view name) const;

 private:
  std::vector<Label> labels_;
};

}  // namespace pagegrind
