#pragma once

#include "heatwake/core/pipeline/step.h"
#include "heatwake/io/report/figure.h"

namespace heatwake {

/// The maps of a report, the main one first. An inspection gets its thickness, its depth and its contrast;
/// any other recipe gets all its maps.
std::vector<MapFigure> reportFigures(const Workspace& workspace, const Job& job,
                                     LengthUnit unit = millimetres);

/// The smallest flaw that would have shown at each place, or without a scale the depth that was reached.
/// Empty if the recipe made neither map.
std::optional<MapFigure> coverageFigure(const Workspace& workspace, const Job& job, LengthUnit unit);

/// The contrast round one indication, with its outline. Empty if the recipe made no such map.
std::optional<MapFigure> closeUpOf(const Workspace& workspace, const Job& job, const Indication& flaw,
                                   LengthUnit unit);

}  // namespace heatwake
