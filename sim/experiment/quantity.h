// What a figure or a claim reads from a row: a sum of columns, or a time series.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/base/expected.h"
#include "sim/experiment/document.h"
#include "sim/result/row.h"

namespace pagegrind {

// The intervals that end after `from` and by `to`, in references.
struct Period {
  std::uint64_t from = 0;
  std::uint64_t to = UINT64_MAX;

  bool operator==(const Period&) const = default;
};

Period read_period(const Node& list);

struct Moment {
  std::uint64_t time;  // where its interval ends
  double value;
};

class Quantity {
 public:
  explicit Quantity(const Node& word);

  const std::string& text() const { return text_; }
  bool is_series() const { return terms_.empty(); }

  // Of a time series, the mean.
  Expected<double> in(const Row& row, Period period) const;
  // Only for a time series. At least one.
  Expected<std::vector<Moment>> moments_in(const Row& row, Period period) const;

 private:
  struct Term {
    double sign;
    std::string column;
  };

  std::string text_;
  std::vector<Term> terms_;
};

}  // namespace pagegrind
