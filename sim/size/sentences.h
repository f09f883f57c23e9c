// The answer in words, for the terminal and the page alike.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "sim/size/sizing.h"

namespace pagegrind {

struct SizeSentences {
  std::vector<std::string> warnings;  // that the answer covers only a part of the program
  std::vector<std::string> answers;   // the peak, what is enough, and the least without swap
  std::string assumptions;
  std::string trust;
  std::string suggestion;
  std::vector<std::pair<std::string, std::string>> to_paste;  // where, and what
};

SizeSentences size_sentences(const Sizing& sizing);

// "4.2%", "over 1000%", "killed"
std::string slowdown_text(const Trial& trial);

}  // namespace pagegrind
