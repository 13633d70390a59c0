#include "heatwake/core/heat/solver/adi.h"

#include <algorithm>
#include <limits>

#include "heatwake/core/heat/solver/adi_kernels.h"
#include "heatwake/core/support/parallel.h"

namespace heatwake {
namespace {

/// Below this many cells a step is too short to share between threads.
constexpr std::size_t cellsForThreads = 100'000;
// Steps over the time that heat takes to cross a cell, found by trial. A floor that jumps at random from cell
// to cell bears 3 but not always 4, a sloping insert 10 but not 40, and a steep crack hundreds.
constexpr double stepBesideCavity = 3;
constexpr double stepBesideInsert = 10;
constexpr double stepBesideCrack = 40;

}  // namespace

double longestStepIn(const FlawedBlock& block) {
  const auto crossingTime = [&](const Slab& slab) {
    return block.cellSize * block.cellSize / (slab.diffusivity() * std::ranges::max(slab.anisotropy));
  };
  const double host = crossingTime(std::ranges::min(block.medium.slabs, {}, crossingTime));
  double longest = block.localMedium ? host * stepBesideCrack : std::numeric_limits<double>::infinity();
  for (const ShapedFlaw& flaw : block.flaws) {
    longest =
        std::min(longest, host * (flaw.body.form == FlawForm::cavity ? stepBesideCavity : stepBesideCrack));
    if (flaw.body.form == FlawForm::insert) {
      longest = std::min(longest, stepBesideInsert * std::min(host, crossingTime(flaw.body.filling)));
    }
  }
  return longest;
}

AdiStepper::AdiStepper(Lattice lattice)
    : lattice_(std::move(lattice)),
      capacity_(lattice_.capacity),
      turnedCapacity_(capacity_.size()),
      turnedAlongX_(capacity_.size()),
      rise_(capacity_.size() + 2 * static_cast<std::size_t>(lattice_.plane())),
      change_(capacity_.size()) {
  std::ranges::replace(capacity_, 0.0F, 1.0F);
  for (std::size_t first = 0; first < capacity_.size(); first += lattice_.plane()) {
    turnLines(&capacity_[first], &turnedCapacity_[first], lattice_.width, lattice_.height);
    turnLines(&lattice_.alongX[first], &turnedAlongX_[first], lattice_.width, lattice_.height);
  }
  for (std::vector<float>* links : {&lattice_.alongX, &lattice_.alongY, &lattice_.down}) {
    links->insert(links->begin(), lattice_.plane(), 0.0F);
  }
}

void AdiStepper::deposit(double energy) {
  for (int cell = 0; cell < lattice_.plane(); ++cell) {
    rise_[lattice_.plane() + cell] += energy * lattice_.heated[cell] / capacity_[cell];
  }
}

void AdiStepper::advance(double step, double energy) {
  const auto forEach = [this](int count, const std::function<void(int)>& work) {
    if (rise_.size() >= cellsForThreads) {
      parallelFor(count, work);
      return;
    }
    for (int index = 0; index < count; ++index) {
      work(index);
    }
  };
  const int plane = lattice_.plane();
  const AdiCells cells{lattice_.width,          lattice_.height,       lattice_.layers,
                       capacity_.data(),        lattice_.loss.data(),  &lattice_.alongX[plane],
                       &lattice_.alongY[plane], &lattice_.down[plane], lattice_.heated.data(),
                       turnedCapacity_.data(),  turnedAlongX_.data(),  &rise_[plane],
                       change_.data()};
  // Down first: the imbalance of a sliver under a sloping floor must not spread sideways.
  forEach((plane + columnsPerSweep - 1) / columnsPerSweep,
          [&](int sweep) { sweepDown(cells, sweep * columnsPerSweep, step, energy); });
  forEach(lattice_.layers, [&](int layer) { sweepSideways(cells, layer, step); });
}

}  // namespace heatwake
