#include "sim/size/request.h"

#include <absl/strings/str_replace.h>
#include <absl/time/time.h>

#include "sim/base/text.h"
#include "sim/io/error.h"
#include "sim/policy/choice.h"

namespace pagegrind {
namespace {

double parse_slowdown(std::string_view text) {
  if (const auto share = parse_share(text)) return share->fraction();
  throw UsageError("--slowdown '{}': must be a percentage from 0% to 1000%, as in 5%", text);
}

double parse_run_time_ns(const std::string& text) {
  const std::string joined = absl::StrReplaceAll(text, {{" ", ""}, {"min", "m"}});
  absl::Duration time;
  if (!absl::ParseDuration(parse_real(joined) ? joined + "s" : joined, &time) ||
      time < absl::Nanoseconds(1) || time == absl::InfiniteDuration()) {
    throw UsageError("--run-time '{}': must be a time above 0, as in 2.5s, 300ms or 1m30s", text);
  }
  return absl::ToDoubleNanoseconds(time);
}

}  // namespace

SizeRequest parse_size_request(const SizeText& text, const Registry& registry) {
  ChoiceText words{.policies = text.policy, .settings = text.settings};
  if (words.policies.empty()) words.policies = kDefaultSizePolicy;
  if (words.settings.model.empty()) words.settings.model = "linux";
  if (!or_usage_error(parse_model(words.settings.model)).is_linux) {
    throw UsageError("--model '{}': size needs linux, since only that model has a memory limit",
                     words.settings.model);
  }
  const Choice choice = or_usage_error(choose(registry, words));
  if (choice.policies.size() != 1) {
    throw UsageError("--policy '{}': size takes one policy; replay compares several", text.policy);
  }
  if (choice.settings.warmup != 0) throw UsageError("size counts the whole run, with no warm-up");

  SizeRequest request{
      .settings = choice.settings,
      .policy = choice.policies.front(),
      .slowdown = parse_slowdown(text.slowdown.empty() ? kDefaultSlowdown : text.slowdown)};
  if (!text.run_time.empty()) request.run_time_ns = parse_run_time_ns(text.run_time);
  return request;
}

}  // namespace pagegrind
