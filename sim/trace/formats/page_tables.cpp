// Traces of pages, objects and keys. Each different one is a page.
#include "sim/trace/formats/formats.h"
#include "sim/trace/text/table.h"

namespace pagegrind {
namespace {

// For a format whose rows look just like those of many others.
Verdict always_doubtful(const TableLooks& /*columns*/) { return Verdict::kDoubtful; }

// In a table each column has a nature of its own. In a list that was wrapped they are all alike.
bool has_like_columns(const TableLooks& column) {
  std::uint64_t lowest = UINT64_MAX;
  std::uint64_t highest = 0;
  for (std::size_t number = 1; number <= std::min(column.usual_width(), TableLooks::kMaxColumns);
       ++number) {
    const ColumnLooks& looks = column[number];
    if (looks.cells >= 8 && (looks.is_clock() || looks.is_flag() || looks.distinct() == 1)) {
      return false;
    }
    lowest = std::min(lowest, looks.most);
    highest = std::max(highest, looks.most);
  }
  return highest / 100 <= lowest;
}

Verdict judge_reference_string(const TableLooks& column) {
  constexpr std::size_t kWiderThanTables = 64;
  constexpr std::size_t kWiderThanFormats = 6;
  const std::size_t width = column.usual_width();
  if (column.rows() == 1) return likely_if(width >= kWiderThanFormats);
  if (width < kWiderThanFormats) return Verdict::kRuledOut;
  if (width < kWiderThanTables && !has_like_columns(column)) return Verdict::kRuledOut;
  // Courses put the count of frames, or of references, on a line above the string.
  const bool has_counts = std::ranges::min(column.widths().first(column.rows() - 1)) <= 3;
  return likely_if(!has_counts && (column.is_ragged() || width >= 10));
}

constexpr std::array kPageTables{
    // The traces of Megiddo and Modha's ARC paper. The last two numbers are 0 and a serial.
    Declaration{.name = "arc",
                .expected = "a first page, a count of pages and two more numbers",
                .columns = "page=1,pages=2,number=3+4,cells=4",
                .judge =
                    [](const TableLooks& column) {
                      const bool has_serials = column[4].never_falls() && column[4].most > 1;
                      const bool holds_sizes = column.rows() >= 4 && column[2].multiples_of(512);
                      return likely_if(column[3].most == 0 && column[2].least > 0 && !holds_sizes &&
                                       (has_serials || column[4].falls == 0 || column.rows() < 8) &&
                                       (column[2].distinct() < 4 || !column[1].is_clock() ||
                                        column[2].most < column[1].most));
                    },
                .is_marked_in = [](std::string_view text) { return mentions(text, "ignore"); }},
    Declaration{.name = "twitter",
                .expected = "seconds,key,key size,value size,client,operation,lifetime",
                .columns = "number=1+3+4+5+7,key=2,op=6,read=get+gets,skip=delete,cells=7,"
                           "write=set+add+replace+cas+append+prepend+incr+decr",
                .judge = always_certain},
    Declaration{.name = "flash-dbsim",
                .expected = "a page, then 0 for a read or 1 for a write",
                .columns = "page=1,op=2,read=0,write=1,cells=2",
                .judge = always_doubtful},
    Declaration{.name = "webcachesim",
                .expected = "a time, an object's number and its size",
                .columns = "number=1+3,page=2,cells=3",
                .judge =
                    [](const TableLooks& column) {
                      return column[1].never_falls() ? Verdict::kDoubtful : Verdict::kRuledOut;
                    }},
    Declaration{.name = "reference-string",
                .expected = "page numbers, many to a line",
                .columns = "page=every",
                .judge = judge_reference_string,
                .convention = "the numbers are read as one string of page numbers; for addresses "
                              "give --columns address=every --radix 10"},
};

}  // namespace

void add_page_tables(std::vector<TextFormat>& formats) {
  for (const Declaration& declaration : kPageTables) declare(formats, declaration);
}

}  // namespace pagegrind
