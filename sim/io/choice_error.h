// A refusal that lists the ways to go on. It is the one kind of message with more than one line.
#pragma once

#include <span>
#include <string>

#include "sim/io/console.h"
#include "sim/io/error.h"

namespace pagegrind {

class ChoiceError : public Error {
 public:
  // Each line is made printable here, so what() can be shown as it is.
  ChoiceError(std::string_view cause, std::span<const std::string> choices)
      : Error("{}", lines(cause, choices)) {}

 private:
  static std::string lines(std::string_view cause, std::span<const std::string> choices) {
    std::string text = printable(cause);
    for (const std::string& choice : choices) text += "\n  " + printable(choice);
    return text;
  }
};

}  // namespace pagegrind
