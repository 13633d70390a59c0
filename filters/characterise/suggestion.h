#pragma once

#include "heatwake/core/data/indication.h"

namespace heatwake {

/// Keeps a fit's outline beside the one that a person settled, as the estimate "suggestion".
void suggest(Indication& settled, const Indication& fitted);

/// Empty if there is none.
Polygon suggestedOutline(const Indication& indication);

/// Makes the suggestion the indication's outline, which is then no longer a person's.
void takeSuggestion(Indication& indication);

}  // namespace heatwake
