#pragma once

#include <array>
#include <string_view>

#include "heatwake/core/data/indication.h"

namespace heatwake {

/// What a flag means to the verdict and to later steps. Several are combined with |.
enum FlagEffect : unsigned {
  mayBeLarger = 1,        ///< its size cannot show that it is within a limit
  depthIsDoubtful = 2,    ///< its depth cannot be held against a limit
  mayBeNoFlaw = 4,        ///< it cannot reject a part by itself
  clearedByModelFit = 8,  ///< it concerns a size or depth that the model fit replaces
  keepsOutline = 16       ///< a person settled its outline, so no fit may replace that
};

struct FlagDeclaration {
  std::string_view name;
  unsigned effects = 0;
  std::string_view meaning;  ///< for the inspector
};

/// Every flag that a built-in step raises. Results, the verdict and the reference all read this table.
inline constexpr auto flagDeclarations = std::to_array<FlagDeclaration>({
    {"surface-mark", mayBeNoFlaw,
     "It shows from the first frame and only fades: a mark on the surface, or a flaw too shallow for this "
     "frame rate. Look at the part there."},
    {"thickness-change", mayBeNoFlaw,
     "A sound layer of another thickness fits it, so it may be no flaw; see the thickness map."},
    {"cut-by-edge", mayBeLarger,
     "It reaches the edge of the inspected area, so it may be larger than shown."},
    {"touches-neighbour", mayBeLarger,
     "It touches another indication; the line between them is uncertain, and they may be one flaw."},
    {"unresolved", 0, "It is no wider than its own blur, so it may be smaller than shown."},
    {"still-rising", 0,
     "Its contrast was still rising when the recording ended; a longer one would measure it better."},
    {"not-extrapolated", clearedByModelFit,
     "Its size cannot be followed back to the start of heating, so this is its width at half contrast."},
    {"not-sized", clearedByModelFit,
     "No clean contour closes round it; this is the outline in which it was found."},
    {"uneven-depth", clearedByModelFit, "Its floor is not flat."},
    {"small-for-depth", clearedByModelFit, "It is narrow for its depth, so heat flows round it."},
    {"poor-fit", mayBeLarger | depthIsDoubtful | clearedByModelFit,
     "Its contrast does not follow that of one flat flaw in the stated material; doubt its depth and kind."},
    {"unlike-stated-part", depthIsDoubtful,
     "The sound area does not cool as the stated part would, so this depth rests on the setup alone and may "
     "be far off: the camera's automatic gain may be on, or the material, thickness or frame rate may be "
     "wrong."},
    {"unlike-stated-diffusivity", clearedByModelFit, "Heat does not spread round it at the stated rate."},
    {"unlike-stated-scale", mayBeLarger,
     "Heat spreads round it over far more or far fewer pixels than the setup implies, so its size may be far "
     "off: check the pixel size and the frame rate."},
    {"disturbed-by-neighbour", 0,
     "Heat from another flaw reaches it; that is taken out, but only to first order."},
    {"joined", 0, "It was found in parts, which one flaw explains better."},
    {"several-levels", 0,
     "It lies at several depths, as impact damage does. The outline runs round all of them, and the depth is "
     "the least."},
    {"at-bond-line", 0,
     "It lies at the back of the stated wall, so the skin has come off the core or the structure behind it."},
    {"in-skin", 0, "It lies within the skin, above the core."},
    {"in-core", 0,
     "It lies behind the skin and draws heat, as water in the cells does, or potting compound."},
    {"may-be-structure", mayBeNoFlaw,
     "It is cold, and shows only with the back of the wall. So it may be a pad or a boss as well as a "
     "deposit or an inclusion. If the drawing has it, state it among the [[zones]]."},
    {"stitched", 0, "No one view holds it whole, so its outline is joined from several."},
    {"views-disagree", 0,
     "Two views that hold it whole differ beyond their uncertainty, so that is widened."},
    {"added-by-person", keepsOutline, "A person drew this outline, and it is judged as drawn."},
    {"redrawn-by-person", keepsOutline, "A person replaced its outline, and it is judged as drawn."},
    {"merged-by-person", keepsOutline,
     "A person joined several indications. The outline is their convex envelope, and the depth the least of "
     "theirs."},
    {"reclassified-by-person", 0, "A person set its kind."},
    {"accepted-by-person", 0, "A person found it acceptable."},
    {"rejected-by-person", 0, "A person found it not acceptable, which rejects the part."},
    {"locked", keepsOutline, "A person locked its outline, which a new analysis then keeps."},
});

/// The name of a declared flag. Any other name does not compile.
struct FlagName {
  consteval FlagName(const char* name) {
    while (flagDeclarations.at(index).name != name) {
      ++index;
    }
  }
  std::size_t index = 0;
};

bool isFlagged(const Indication& indication, FlagName flag);
bool hasFlagWith(const Indication& indication, FlagEffect effect);

/// `detail` holds further sentences about this one indication.
void addFlag(Indication& indication, FlagName flag, std::string_view detail = "");

void removeFlag(Indication& indication, FlagName flag);
void removeFlagsWith(Indication& indication, FlagEffect effect);

}  // namespace heatwake
