// Dinero's din, and the extended din of Dinero IV. Both let a remark follow a record.
// Their commands to flush or invalidate a cache line are not accesses, and are passed over.
#include <bit>

#include "sim/trace/formats/formats.h"

namespace pagegrind {
namespace {

// A remark must not swallow the next record, where a line end was lost. Small numbers are remarks.
constexpr Address kLeastRunOnAddress = 0x10000;

bool is_din_record(Fields rest) {
  return rest.at_digit() && rest.decimal() <= 3 && rest.hex() >= kLeastRunOnAddress && rest.good();
}

bool is_xdin_record(Fields rest) {
  return rest.text().size() == 1 && rest.hex() >= kLeastRunOnAddress && rest.hex() > 0 &&
         rest.good();
}

// Some simulators of cache coherence put a count of idle cycles after the label 2. Code does not
// lie at odd addresses in page 0, far below all data.
bool fetches_are_counts(const ColumnLooks& labels, const ColumnLooks& addresses) {
  constexpr Address kSecondPage = 4096;
  std::array<std::size_t, 2> records{};  // of data, and of fetches
  std::array<std::size_t, 2> low{};
  bool odd = false;
  for (std::size_t row = 0; row < std::min(labels.values.size(), addresses.values.size()); ++row) {
    const std::size_t kind = labels.values[row] == 2 ? 1 : 0;
    ++records[kind];
    low[kind] += addresses.values[row] < kSecondPage ? 1 : 0;
    odd |= kind == 1 && addresses.values[row] % 2 == 1;
  }
  return odd && records[1] >= 4 && nearly_all(low[1], records[1]) && low[0] * 2 < records[0];
}

// A third number may be a word's size, its value or a time, which change no count. It may also be
// a process, a long request's size, or the data's address after the code's.
bool remarks_may_matter(const ColumnLooks& labels, const ColumnLooks& remarks) {
  constexpr Bytes kLargestWord{64};
  if (remarks.looks_like_sizes()) return remarks.most > kLargestWord.count;
  if (remarks.is_label() && remarks.is_decimal()) return true;
  return remarks.is_hex() && remarks.least >= kLeastRunOnAddress && labels.is_flag();
}

// The remark would hide any further column, so each must look like none that matters.
Verdict judge_dinero(const TableLooks& column) {
  const ColumnLooks& labels = column[1];
  const ColumnLooks& addresses = column[2];
  const ColumnLooks& remarks = column[3];
  const bool is_table = nearly_all(remarks.cells, column.rows());
  if (is_table && remarks.is_operation()) return Verdict::kRuledOut;
  if (is_table && remarks.is_whole() &&
      (!addresses.is_hex() || remarks_may_matter(labels, remarks))) {
    return Verdict::kDoubtful;
  }
  // A program reads more than it does anything rare, so these labels would be processes.
  const auto rare = std::ranges::count_if(labels.values, [](auto label) { return label >= 3; });
  if (labels.cells >= 8 && labels.distinct() > 1 &&
      (labels.least > 0 || rare * 8 > std::ssize(labels.values))) {
    return Verdict::kDoubtful;
  }
  if (fetches_are_counts(labels, addresses)) return Verdict::kDoubtful;
  // Decimal lines are Ramulator's. Round numbers are a person's, in whichever radix.
  return likely_if(!addresses.is_decimal() || !addresses.multiples_of(kRamulatorLine.count) ||
                   addresses.multiples_of(100));
}

// Its sizes are those of words and lines, in hex.
Verdict judge_xdin(const TableLooks& column) {
  std::size_t usual = 0;
  for (const auto& [word, count] : column[3].words) {
    const std::uint64_t size = parse_hex(word).value_or(0);
    usual += size - 1 < 16 || (std::has_single_bit(size) && size <= 128) ? count : 0;
  }
  const bool has_ticks = column[2].is_decimal() && column[4].cells == column.rows();
  // Only a flush has size 0. Processors are numbered from it.
  const bool has_owners =
      column[3].is_label() && column[3].count("0") > column[1].count("c") + column[1].count("v");
  return likely_if(usual * 4 >= column.rows() * 3 && !has_ticks && !has_owners);
}

}  // namespace

TextFormat dinero_format() {
  return {.name = "dinero",
          .expected = "a label from 0 to 5 and a hex address",
          .scan = scanner([](Line& line) {
            using enum Operation;
            static constexpr std::array kKinds{kRead, kWrite, kFetch, kRead};
            const std::uint64_t label = line.decimal();
            const Address address = line.address();
            line.require(label <= 5);
            if (label < kKinds.size()) {
              line.emit(kKinds[label], address);
            } else {
              line.leave_out();
            }
            line.doubt_if(label >= kKinds.size());
            line.require(!is_din_record(line));
            line.skip_any_remark();
          }),
          .judge = judge_dinero};
}

TextFormat xdin_format() {
  return {
      .name = "xdin",
      .expected = "r, w, i, m, c or v, a hex address and a hex size",
      .scan = scanner([](Line& line) {
        using enum Operation;
        const char label = character::lower(line.peek());
        const auto kind = line.keyword(
            {{"r", kRead}, {"w", kWrite}, {"i", kFetch}, {"m", kRead}, {"c", kRead}, {"v", kRead}});
        const bool in_cells = line.after_punctuation();
        const Address address = line.address();
        line.require(in_cells || !line.after_punctuation());  // "I 10,1" is Lackey's
        const Bytes size{line.hex()};
        if (label != 'c' && label != 'v') {
          line.emit(kind, address, size);
        } else {
          line.leave_out();
        }
        line.require(!is_xdin_record(line));
        line.skip_any_remark();
      }),
      .judge = judge_xdin,
      .family = "dinero",
      .convention =
          "read as Dinero's extended din, whose addresses and sizes are hex; for decimal "
          "sizes give --columns op=1,address=2,size=3"};
}

}  // namespace pagegrind
