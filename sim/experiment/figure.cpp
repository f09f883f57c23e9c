#include "sim/experiment/figure.h"

#include <algorithm>

#include "sim/base/text.h"
#include "sim/io/console.h"

namespace pagegrind {
namespace {

struct NumericAxis {
  std::vector<double> numbers;
  std::string_view unit;
};

// None unless all are numbers in one unit.
std::optional<NumericAxis> numeric_axis(const Keys& texts) {
  using Parser = std::optional<double> (*)(std::string_view);
  const Parser percent = [](std::string_view text) {
    return text.ends_with('%') ? parse_real(text.substr(0, text.size() - 1)) : std::nullopt;
  };
  const Parser bytes = [](std::string_view text) {
    const auto size = parse_bytes(text);
    return size ? std::optional(static_cast<double>(*size)) : std::nullopt;
  };
  for (const auto& [parse, unit] :
       {std::pair<Parser, std::string_view>{parse_real, ""}, {percent, "%"}, {bytes, "bytes"}}) {
    NumericAxis axis{.unit = unit};
    for (const std::string_view text : texts) {
      if (const auto number = parse(text)) axis.numbers.push_back(*number);
    }
    if (axis.numbers.size() == texts.size()) return axis;
  }
  return {};
}

std::string axis_title(const std::string& label, const Keys& texts, std::string_view unit) {
  if (label == "memory" && unit == "%") return "memory, % of the footprint";
  if (label == "memory" && parse_digits(texts.front())) return "memory, frames";
  return unit.empty() ? label : fmt::format("{}, {}", label, unit);
}

const Node& checked_figure(const Node& table) {
  table.allow_only(Measure::keys() + Keys{"title", "caption", "x", "series", "panels", "bars",
                                          "overall", "phases", "x-label", "y-label", "log-x"});
  return table;
}

}  // namespace

FigureRule::FigureRule(const Node& table, JobSpan jobs)
    : measure_(checked_figure(table), jobs),
      blank_{.title = table.require("title").word(),
             .caption = table.word_at("caption"),
             .y_label = measure_.description(),
             .log_x = table.flag_at("log-x"),
             .baseline = measure_.level()},
      x_(table.require("x").word()),
      overall_(table.flag_at("overall")) {
  bool values_apart = measure_.values().size() == 1 || x_ == "value";
  for (const auto& [key, labels] : {std::pair{"series", &series_}, {"panels", &panels_}}) {
    for (const Node& word : table.elements_at(key)) {
      const bool is_value = word.word() == "value";
      values_apart |= is_value;
      labels->push_back(is_value ? word.text : grouping_label(word, measure_.chosen(), jobs));
    }
  }
  if (!values_apart) {
    throw table.require("value").error("value: a list needs \"value\" in x, series or panels");
  }
  read_x_axis(table, jobs);
  if (const Node* label = table.find("x-label")) blank_.x_label = label->word();
  if (const Node* label = table.find("y-label")) blank_.y_label = label->word();
  if (overall_) {
    if (!blank_.bars) throw table.require("overall").error("overall: it needs bars = true");
    blank_.categories.emplace_back(measure_.average_name());
  }
  const bool positive =
      std::ranges::all_of(places_, [](const auto& place) { return place.second > 0; });
  if (blank_.log_x && (!positive || !phases_.empty())) {
    throw table.require("log-x").error("log-x: it needs lines, and every x a number above 0");
  }
}

void FigureRule::read_time_axis(const Node& table) {
  if (!std::ranges::all_of(measure_.values(), &Quantity::is_series)) {
    throw table.require("x").error(
        "x: time needs a time series as the value, such as series.faults");
  }
  const Node* phases = table.find("phases");
  if (phases == nullptr) {
    if (table.flag_at("bars")) throw table.require("bars").error("bars: time is drawn in lines");
    blank_.x_label = "references";
    return;
  }
  if (phases->members().empty()) throw phases->error("phases: the table is empty");
  for (const Node& phase : phases->members()) {
    phases_.push_back(read_period(phase));
    blank_.categories.push_back(phase.key);
  }
  if (overall_) phases_.emplace_back();
  blank_.bars = table.find("bars") == nullptr || table.flag_at("bars");
  blank_.x_label = "phase";
}

void FigureRule::read_x_axis(const Node& table, JobSpan jobs) {
  if (x_ == "time") return read_time_axis(table);
  if (const Node* phases = table.find("phases")) {
    throw phases->error("phases: they go with x = \"time\"");
  }
  const Node& x = table.require("x");
  const Node* bars = table.find("bars");

  Keys texts;
  const auto add = [&](const std::string& text) {
    if (places_.emplace(text, texts.size()).second) texts.emplace_back(text);
  };
  if (x_ == "value") {
    for (const Quantity& value : measure_.values()) add(value.text());
  } else {
    grouping_label(x, measure_.chosen(), jobs);
    for (const std::size_t job : measure_.chosen()) {
      if (const Label* label = jobs[job].labels.find(x_)) add(label->text);
    }
  }
  auto numeric = numeric_axis(texts);
  // A bare number is frames, which have no place among bytes.
  if (x_ == "memory" && numeric && numeric->unit == "bytes" &&
      std::ranges::any_of(texts, [](auto text) { return parse_digits(text).has_value(); })) {
    numeric.reset();
  }
  blank_.bars = bars != nullptr ? bars->flag() : overall_ || !numeric || texts.size() == 1;
  if (blank_.bars || !numeric) {
    blank_.x_label = x_;
    blank_.categories.assign(texts.begin(), texts.end());
    return;
  }
  blank_.x_label = axis_title(x_, texts, numeric->unit);
  for (std::size_t i = 0; i < texts.size(); ++i)
    places_[std::string(texts[i])] = numeric->numbers[i];
}

std::map<double, std::vector<Observation>> FigureRule::along_x(const Group& series) const {
  std::map<double, std::vector<Observation>> points;
  for (const Observation& observation : series.observations) {
    const Label* label = observation.job->labels.find(x_);
    if (!phases_.empty()) {
      for (std::size_t i = 0; i < phases_.size(); ++i) {
        const bool within = observation.time > phases_[i].from && observation.time <= phases_[i].to;
        // A missing series has no times, and is missing from every phase.
        if (within || observation.time == Period{}.to) {
          points[static_cast<double>(i)].push_back(observation);
        }
      }
    } else if (x_ == "time") {
      points[static_cast<double>(observation.time)].push_back(observation);
    } else if (x_ == "value" || label != nullptr) {
      const std::string& text = x_ == "value" ? observation.quantity->text() : label->text;
      points[places_.at(text)].push_back(observation);
      if (overall_) points[static_cast<double>(places_.size())].push_back(observation);
    }
  }
  return points;
}

Figure FigureRule::apply(JobSpan jobs, std::span<const Row> rows) const {
  Figure figure = blank_;
  std::vector<Failure> gaps;
  for (const Group& of_panel : groups_by(panels_, measure_.observe(jobs, rows, x_ == "time"))) {
    Panel panel{.title = of_panel.name};
    for (const Group& of_series : groups_by(series_, of_panel.observations)) {
      FigureSeries series{.name = of_series.name};
      for (const auto& [x, observations] : along_x(of_series)) {
        const auto y = measure_.estimate(observations);
        if (!y) {
          gaps.push_back(y.failure());
        } else if (y->seeds == 1) {
          series.points.push_back({x, y->mean});
        } else {
          series.points.push_back({x, y->mean, y->low, y->high});
        }
      }
      if (!series.points.empty()) panel.series.push_back(std::move(series));
    }
    if (!panel.series.empty()) figure.panels.push_back(std::move(panel));
  }
  if (!gaps.empty()) {
    figure.caption += fmt::format("{}Left out: {}, {}because {}.",
                                  figure.caption.empty() ? "" : " ", counted(gaps.size(), "point"),
                                  gaps.size() > 1 ? "the first " : "", gaps.front().message);
  }
  return figure;
}

}  // namespace pagegrind
