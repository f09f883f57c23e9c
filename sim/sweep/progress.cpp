#include "sim/sweep/progress.h"

#include <memory>
#include <string>

#include "sim/io/console.h"

namespace pagegrind {

OnProgress progress_on_terminal(bool while_reading) {
  struct Shown {
    std::string stage;
    std::optional<Progress> line;
  };
  return [while_reading, shown = std::make_shared<Shown>()](const SweepProgress& progress) {
    if (!while_reading && progress.stage == "reading") return true;
    if (progress.stage != shown->stage) shown->line.emplace(shown->stage = progress.stage);
    shown->line->update(progress.references, "references", progress.fraction);
    return true;
  };
}

}  // namespace pagegrind
