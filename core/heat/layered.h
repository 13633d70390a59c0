#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <optional>
#include <vector>

#include "heatwake/core/heat/specimen.h"

namespace heatwake {

/// A uniform layer, and the contact resistance between it and what lies below.
struct Slab {
  double thickness = 0;  ///< may be infinite
  double conductivity = 0;
  double heatCapacity = 0;
  double resistanceBelow = 0;  ///< infinite for an insulating gap, or where the material ends

  /// The conductivities along x and y, over that through the thickness.
  std::array<double, 2> anisotropy = {1, 1};

  double diffusivity() const { return conductivity / heatCapacity; }
  /// That of an isotropic slab in which heat would spread over the same area.
  double lateralConductivity() const { return conductivity * std::sqrt(anisotropy[0] * anisotropy[1]); }
};

/// A laterally uniform, opaque part: the one-dimensional model behind timing and inversion.
struct LayeredMedium {
  std::vector<Slab> slabs;
  double frontLoss = 0;
  double backLoss = 0;  ///< infinite for a back face that is held at the ambient temperature

  double thickness() const;
};

Slab slabOf(const Material& material, double thickness);

/// Empty if the specimen lacks a material, or the thickness of any layer but the last, which is then endless.
std::optional<LayeredMedium> mediumOf(const Specimen& specimen);

/// The medium with a contact resistance at this depth.
LayeredMedium withResistance(const LayeredMedium& medium, double depth, double resistance);

/// The medium with a perfect heat sink from this depth down: the limit of a well-conducting inclusion.
LayeredMedium withSink(const LayeredMedium& medium, double depth);

/// The slabs between two depths, with the losses of the whole.
LayeredMedium partBetween(const LayeredMedium& medium, double top, double bottom);

/// The thermal resistance of the material above this depth.
double resistanceAbove(const LayeredMedium& medium, double depth);

/// Of the material above this depth, taken together.
double lateralDiffusivityAbove(const LayeredMedium& medium, double depth);

/// Of any one slab.
double greatestLateralDiffusivity(const LayeredMedium& medium);

/// The depth whose diffusion time is this: sqrt(diffusivity * time) in one layer. At most the thickness.
double diffusionDepth(const LayeredMedium& medium, double time);

/// Its inverse.
double diffusionTime(const LayeredMedium& medium, double depth);

/// What a layer does in the Laplace domain, given the admittance that loads its far side.
struct Passage {
  std::complex<double> admittance;  ///< heat flux over temperature, at its near side
  std::complex<double> transfer;    ///< the far temperature over the near one
};

/// `lateralSquare` is the square of the wavenumber with which the temperature varies sideways.
Passage passageThrough(const Slab& slab, std::complex<double> load, std::complex<double> p,
                       double lateralSquare);
Passage passageThrough(double resistance, std::complex<double> load);

/// Heat flux over temperature at the surface, in the Laplace domain.
std::complex<double> surfaceAdmittance(const LayeredMedium& medium, std::complex<double> p,
                                       double lateralSquare = 0);

/// Surface temperature rise at a time after the heating began: per J/m2 of a flash, per W/m2 of a long
/// pulse or a step, and per W/m2 of q for the periodic flux q (1 - cos wt).
double surfaceRise(const LayeredMedium& medium, const Excitation& excitation, double time);

}  // namespace heatwake
