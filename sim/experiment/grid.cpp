#include "sim/experiment/grid.h"

#include "sim/base/text.h"
#include "sim/io/console.h"

namespace pagegrind {
namespace {

using Words = std::vector<std::string>;

void limit_sweep(const Node& node, std::uint64_t values) {
  if (values > kMaxJobs) {
    throw node.error("{}: the sweep has over {} values, the limit on jobs", node.key,
                     grouped(kMaxJobs));
  }
}

// "FROM..TO" or "FROM..TO..STEP"
Words range_in(const Node& node, std::string_view inside) {
  const auto pieces = split(inside, '.');
  const bool stepped = pieces.size() == 5 && pieces[3].empty();
  const bool shaped = (pieces.size() == 3 || stepped) && pieces[1].empty();
  const auto from = parse_count(pieces[0]);
  const auto to = shaped ? parse_count(pieces[2]) : std::nullopt;
  const std::uint64_t step = stepped ? parse_count(pieces[4]).value_or(0) : 1;
  if (!from || !to || *to < *from || step == 0) {
    throw node.error("{}: {{{}}} is no rising range of whole numbers, as {{10..50..5}} is",
                     node.key, inside);
  }
  const std::uint64_t steps = (*to - *from) / step;
  limit_sweep(node, steps);
  // As in a shell, {01..12} keeps its width.
  const std::size_t width = pieces[0].starts_with('0') ? pieces[0].size() : 0;
  Words words;
  for (std::uint64_t i = 0; i <= steps; ++i) {
    const std::string digits = count_text(*from + i * step);
    words.push_back(std::string(width - std::min(width, digits.size()), '0') + digits);
  }
  return words;
}

Words choices_in(const Node& node, std::string_view inside) {
  if (inside.find('{') != std::string_view::npos) {
    throw node.error("{}: braces cannot nest", node.key);
  }
  if (inside.find(',') == std::string_view::npos && inside.find("..") != std::string_view::npos) {
    return range_in(node, inside);
  }
  Words words;
  for (std::string_view choice : split(inside, ',')) {
    while (choice.starts_with(' ')) choice.remove_prefix(1);
    words.emplace_back(choice);
  }
  return words;
}

Words expand_braces(const Node& node) {
  std::string_view rest = node.word();
  if (rest.size() > kMaxWordLength) {
    throw node.error("{}: the value has over {} bytes", node.key, kMaxWordLength);
  }
  Words words{""};
  for (std::size_t open = 0; (open = rest.find('{')) != std::string_view::npos;) {
    const std::size_t close = rest.find('}', open);
    if (close == std::string_view::npos) throw node.error("{}: a brace is not closed", node.key);
    const Words choices = choices_in(node, rest.substr(open + 1, close - open - 1));
    limit_sweep(node, words.size() * choices.size());
    Words longer;
    for (const std::string& word : words) {
      for (const std::string& choice : choices) {
        longer.push_back(fmt::format("{}{}{}", word, rest.substr(0, open), choice));
      }
    }
    words = std::move(longer);
    rest.remove_prefix(close + 1);
  }
  for (std::string& word : words) word += rest;
  return words;
}

}  // namespace

Axis swept(const Node& node) {
  Axis axis;
  for (const Node& element : node.elements()) {
    for (std::string& word : expand_braces(element)) {
      if (word.empty()) throw element.error("{}: the value is empty", node.key);
      axis.push_back({.place = element.place, .key = node.key, .text = std::move(word)});
    }
    limit_sweep(node, axis.size());
  }
  return axis;
}

bool is_swept(const Node& node) {
  return node.kind == Node::Kind::kList || node.text.find('{') != std::string::npos;
}

double count_combinations(const std::vector<Axis>& axes) {
  double product = 1;
  for (const Axis& axis : axes) product *= static_cast<double>(axis.size());
  return product;
}

void for_each_combination(const std::vector<Axis>& axes, const Node& place,
                          const std::function<void(const Node&)>& visit) {
  Node table{.kind = Node::Kind::kTable, .place = place.place, .key = place.key};
  table.children.resize(axes.size());
  const auto combinations = static_cast<std::size_t>(count_combinations(axes));
  for (std::size_t number = 0; number < combinations; ++number) {
    std::size_t rest = number;
    for (std::size_t i = axes.size(); i-- > 0; rest /= axes[i].size()) {
      table.children[i] = axes[i][rest % axes[i].size()];
    }
    visit(table);
  }
}

}  // namespace pagegrind
