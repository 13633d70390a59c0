#include "heatwake/io/result/decisions.h"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "heatwake/core/data/flags.h"

namespace heatwake {

std::string PersonsDecision::sentence() const {
  static const std::map<std::string, std::string> verbs = {{"add", "added"},
                                                           {"dismiss", "dismissed"},
                                                           {"annotate", "annotated"},
                                                           {"accept", "accepted"},
                                                           {"reject", "rejected"},
                                                           {"reclassify", "reclassified"},
                                                           {"redraw", "redrew"},
                                                           {"split", "split"},
                                                           {"merge", "merged others into"},
                                                           {"take-fit", "took the fitted outline of"},
                                                           {"lock", "locked"},
                                                           {"unlock", "unlocked"},
                                                           {"accept-part", "accepted"},
                                                           {"reject-part", "rejected"}};
  const std::string numbered = id == 0 ? "an indication" : fmt::format("indication {}", id);
  return fmt::format("{} {} {}{}{}{}{}", person.empty() ? "A person" : person,
                     verbs.contains(action) ? verbs.at(action) : "decided on",
                     action.ends_with("-part") ? "the part" : numbered,
                     action == "reclassify" ? " as " + kind : "", time.empty() ? "" : " (" + time + ")",
                     note.empty() ? "" : ": " + note, note.ends_with('.') ? "" : ".");
}

std::vector<PersonsDecision> decisionsIn(const Workspace& workspace) {
  std::vector<PersonsDecision> decisions;
  for (const StepRun& run : workspace.history) {
    if (run.step == "review" && run.findings.find("not_applied") == nullptr) {
      std::map<std::string, std::string> given(run.arguments.begin(), run.arguments.end());
      const double id = std::clamp(std::fmax(run.findings.number("id"), 0), 0.0, 1e9);
      decisions.push_back(
          {given["action"], static_cast<int>(id), given["kind"], given["by"], given["at"], given["note"]});
    }
  }
  return decisions;
}

bool isPersonsMark(const Indication& indication) {
  return isFlagged(indication, "surface-mark") && isFlagged(indication, "reclassified-by-person");
}

bool isDecided(const Indication& indication) {
  return isFlagged(indication, "accepted-by-person") || isFlagged(indication, "rejected-by-person") ||
         isPersonsMark(indication);
}

}  // namespace heatwake
