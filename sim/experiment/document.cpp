#include "sim/experiment/document.h"

#include <toml++/toml.h>

#include <algorithm>

#include "sim/base/text.h"
#include "sim/io/byte_source.h"
#include "sim/io/console.h"
#include "sim/trace/unpack/unpack.h"

namespace pagegrind {
namespace {

constexpr std::size_t kMaxDocumentBytes = 1U << 20;
constexpr int kMaxDocumentDepth = 16;
// The parser recurses once for each part of a dotted key, and sets no limit.
constexpr std::ptrdiff_t kMaxDocumentDots = 10'000;

Node convert_toml(const toml::node& from, std::string_view key, const std::string& file,
                  int depth) {
  Node node{.place = fmt::format("{}:{}", file, std::max(1U, from.source().begin.line)),
            .key = std::string(key)};
  if (depth > kMaxDocumentDepth) throw node.error("nested over {} deep", kMaxDocumentDepth);
  if (key.size() > kMaxWordLength) throw node.error("a key has over {} bytes", kMaxWordLength);
  if (const auto* table = from.as_table()) {
    node.kind = Node::Kind::kTable;
    std::vector<std::pair<const toml::key*, const toml::node*>> members;
    for (const auto& [name, value] : *table) members.emplace_back(&name, &value);
    std::ranges::sort(members, [](const auto& a, const auto& b) {
      return a.first->source().begin < b.first->source().begin;
    });
    for (const auto& [name, value] : members) {
      node.children.push_back(convert_toml(*value, name->str(), file, depth + 1));
    }
  } else if (const auto* list = from.as_array()) {
    node.kind = Node::Kind::kList;
    for (const toml::node& element : *list) {
      node.children.push_back(convert_toml(element, key, file, depth + 1));
    }
  } else if (const auto* text = from.as_string()) {
    node.text = text->get();
    if (node.text.find('\0') != std::string::npos) throw node.error("{}: holds a NUL", key);
  } else if (const auto* whole = from.as_integer()) {
    node.text = std::to_string(whole->get());
  } else if (const auto* real = from.as_floating_point()) {
    node.text = fmt::format("{}", real->get());
  } else if (const auto* truth = from.as_boolean()) {
    node.text = truth->get() ? "true" : "false";
  } else {
    throw node.error("{}: a date or a time means nothing here; put it in quotes", key);
  }
  return node;
}

}  // namespace

Keys operator+(Keys first, const Keys& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

const std::string& Node::word() const {
  if (kind == Kind::kWord) return text;
  throw error("{}: expected one value, not a {}", key, kind == Kind::kList ? "list" : "table");
}

std::uint64_t Node::count() const {
  if (const auto parsed = parse_count(word())) return *parsed;
  throw error("{}: expected a whole number, not '{}'", key, text);
}

double Node::real() const {
  if (const auto parsed = parse_real(word())) return *parsed;
  throw error("{}: expected a number, not '{}'", key, text);
}

bool Node::flag() const { return choice({"false", "true"}) == 1; }

std::size_t Node::choice(const Keys& choices) const {
  if (const auto index = find_name(word(), choices)) return *index;
  throw error("{}: '{}' is none of {}{}", key, text, join(choices), did_you_mean(text, choices));
}

std::span<const Node> Node::elements() const {
  if (kind != Kind::kList) return {this, 1};
  if (children.empty()) throw error("{}: the list is empty", key);
  return children;
}

std::span<const Node> Node::members() const {
  if (kind != Kind::kTable) throw error("{}: expected a table of keys and values", key);
  return children;
}

void Node::allow_only(const Keys& keys) const {
  for (const Node& member : members()) {
    if (std::ranges::count(keys, member.key) > 0) continue;
    const std::string hint = did_you_mean(member.key, keys);
    throw member.error("unknown key '{}'{}{}", member.key, key.empty() ? "" : " in " + key,
                       hint.empty() ? "; the keys are " + join(keys) : hint);
  }
}

const Node* Node::find(std::string_view name) const {
  const auto all = members();
  const auto found = std::ranges::find(all, name, &Node::key);
  return found == all.end() ? nullptr : &*found;
}

const Node& Node::require(std::string_view name) const {
  if (const Node* member = find(name)) return *member;
  throw error("{} needs the key '{}'", key.empty() ? "the file" : key, name);
}

std::string Node::word_at(std::string_view name) const {
  const Node* member = find(name);
  return member != nullptr ? member->word() : "";
}

bool Node::flag_at(std::string_view name) const {
  const Node* member = find(name);
  return member != nullptr && member->flag();
}

std::span<const Node> Node::elements_at(std::string_view name) const {
  const Node* member = find(name);
  return member != nullptr ? member->elements() : std::span<const Node>();
}

std::string read_document(const std::string& path) {
  const auto source = as_utf8(open_file(path));
  const std::string_view text = source->peek(kMaxDocumentBytes + 1);
  if (text.size() > kMaxDocumentBytes) throw Error("{}: an experiment has at most 1 MiB", path);
  return std::string(text);
}

Node parse_document(std::string_view text, const std::string& file) {
  if (std::ranges::count(text, '.') > kMaxDocumentDots) {
    throw Error("{}: an experiment has at most {} dots", file, grouped(kMaxDocumentDots));
  }
  try {
    return convert_toml(toml::parse(text), "", file, 0);
  } catch (const toml::parse_error& failure) {
    throw Error("{}:{}: not TOML: {}", file, failure.source().begin.line, failure.description());
  }
}

}  // namespace pagegrind
