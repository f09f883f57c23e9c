// Ramulator's CPU traces: last-level misses, each with the write-back that it caused.
// Those for its own cache model are raw loads and stores.
#include "sim/trace/formats/formats.h"

namespace pagegrind {
namespace {

// Counts of instructions start from 0 and leave holes. Processes that start from 0 leave none.
bool may_be_processes(const ColumnLooks& gaps) {
  return gaps.may_be_owners() && (gaps.least > 0 || gaps.most + 1 == gaps.distinct());
}

Verdict judge_ramulator(const TableLooks& column) {
  constexpr Address kLeastUnalignedAddress = 1U << 20;
  const ColumnLooks& gaps = column[1];
  const ColumnLooks& reads = column[2];
  const ColumnLooks& writes = column[3];
  const bool are_lines = reads.multiples_of(kRamulatorLine.count) &&
                         (writes.cells == 0 || writes.multiples_of(kRamulatorLine.count));
  // No other table has a third number in only some of its rows.
  if (column.is_ragged()) return likely_if(are_lines || reads.least >= kLeastUnalignedAddress);
  const ColumnLooks& last = writes.cells > 0 ? writes : reads;
  const bool ends_in_sizes = last.cells >= 4 && last.distinct() * 2 <= last.cells &&
                             last.most <= kLeastUnalignedAddress &&
                             (writes.cells > 0 ? writes.most < reads.most : gaps.distinct() > 4);
  if (ends_in_sizes) return Verdict::kDoubtful;
  // Gaps that were spread evenly are few too, but do not come back.
  if (are_lines) {
    return likely_if(!may_be_processes(gaps) || gaps.distinct() > 4 ||
                     gaps.runs == gaps.distinct());
  }
  return likely_if(gaps.distinct() > 4 && !gaps.is_clock() && !may_be_processes(gaps) &&
                   last.least >= kLeastUnalignedAddress && reads.multiples_of(4));
}

Verdict judge_ramulator_raw(const TableLooks& column) {
  constexpr Address kAbovePageNumbers = Address{1} << 31;
  if (column[3].cells == 0) return Verdict::kRuledOut;
  const bool are_addresses = column[2].multiples_of(4) || column[2].most >= kAbovePageNumbers;
  // One process may fill the whole sample.
  const bool is_one_process = column.rows() >= 32 && column[1].runs == 1 && column[1].least > 0;
  return likely_if(are_addresses && !may_be_processes(column[1]) && !is_one_process);
}

}  // namespace

TextFormat ramulator_format() {
  return {.name = "ramulator",
          .expected = "a count of instructions, a decimal address and perhaps a second",
          .scan = scanner([](Line& line) {
            const std::uint64_t bubbles = line.decimal();
            const auto emit_line = [&](Operation kind) {
              const Address address = line.address();
              line.doubt_if(address < bubbles);  // "8192 64" is more likely an address and a size
              line.emit(kind, address);
            };
            line.count_instructions(bubbles + 1);
            emit_line(Operation::kRead);
            if (line.at_digit()) emit_line(Operation::kWrite);
          }),
          .radix = 10,
          .filtered = true,
          .judge = judge_ramulator,
          .is_marked_in = [](std::string_view text) { return mentions(text, "bubble"); }};
}

TextFormat ramulator_raw_format() {
  return {.name = "ramulator-raw",
          .expected = "a count of instructions, a decimal address and R or W",
          .scan = scanner([](Line& line) {
            const std::uint64_t bubbles = line.decimal();
            line.count_instructions(bubbles + 1);
            const Address address = line.address();
            line.doubt_if(address < bubbles);
            const bool has_word = character::is(line.peek(), character::kLetter);
            line.emit(has_word ? line.r_or_w() : Operation::kRead, address);
          }),
          .radix = 10,
          .takes_0x = true,
          .judge = judge_ramulator_raw,
          .family = "ramulator"};
}

}  // namespace pagegrind
