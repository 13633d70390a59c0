#pragma once

#include "heatwake/core/setup/entry.h"
#include "heatwake/core/simulation/scene.h"

namespace heatwake {

/// One of the [[flaws]]. Throws InputError unless it lies in this part, and in the camera's view.
SceneFlaw sceneFlawIn(const Entry& table, const LayeredMedium& medium, const SceneCamera& camera);

}  // namespace heatwake
