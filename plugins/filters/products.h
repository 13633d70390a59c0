#pragma once

#include "heatwake/core/data/structure.h"
#include "heatwake/core/pipeline/built_in.h"

namespace heatwake {

struct CameraCorrections;
struct DismissedNumbers;
struct LocalScatter;
struct LockIn;
class Placement;
struct Sensitivity;
struct SoundPart;
struct WallEvidence;

/// Every product that one built-in step hands to another, in the order of the stages.
namespace product {

inline constexpr ProductKey<Sequence> sequence{"sequence"};
inline constexpr ProductKey<Placement> placement{"placement"};
inline constexpr ProductKey<Map> scaleSigma{"scale_sigma"};
inline constexpr ProductKey<CameraCorrections> corrections{"corrections"};
inline constexpr ProductKey<Timing> timing{"timing"};
inline constexpr ProductKey<Stack> stack{"stack"};
inline constexpr ProductKey<Stack> rise{"rise"};
inline constexpr ProductKey<Mask> region{"region"};
inline constexpr ProductKey<Mask> background{"background"};
inline constexpr ProductKey<LockIn> lockIn{"lock_in"};  ///< without its images, which are the next two
inline constexpr ProductKey<Map> amplitude{"amplitude"};
inline constexpr ProductKey<Map> phase{"phase"};
inline constexpr ProductKey<Map> thickness{"thickness"};
inline constexpr ProductKey<SoundPart> soundPart{"sound_part"};
inline constexpr ProductKey<Structure> structure{"structure"};
inline constexpr ProductKey<Map> heating{"heating"};
inline constexpr ProductKey<Stack> reference{"reference"};
inline constexpr ProductKey<Stack> contrast{"contrast"};
inline constexpr ProductKey<Stack> relativeContrast{"relative_contrast"};
inline constexpr ProductKey<Sensitivity> sensitivity{"sensitivity"};
inline constexpr ProductKey<LocalScatter> localScatter{"local_scatter"};
inline constexpr ProductKey<Indications> indications{"indications"};
inline constexpr ProductKey<Specimen> specimen{"specimen"};
inline constexpr ProductKey<Map> depth{"depth"};
inline constexpr ProductKey<Map> depthSigma{"depth_sigma"};
inline constexpr ProductKey<Map> misfit{"misfit"};
inline constexpr ProductKey<DismissedNumbers> dismissed{"dismissed"};
inline constexpr ProductKey<Coverage> coverage{"coverage"};
inline constexpr ProductKey<WallEvidence> wall{"wall"};

}  // namespace product

/// Curves of a point radiometer have no maps; their values are a graph's readings.
inline void outputMap(const Context& context, const std::string& name, Map map) {
  if (!context.input(product::sequence).info().points) {
    context.output(name, std::move(map));
  }
}

}  // namespace heatwake
