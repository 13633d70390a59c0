// What must hold of any shot. RapidCheck draws the shots, from a fixed seed unless RC_PARAMS gives another.

#include "support/properties.h"

#include <algorithm>
#include <cmath>

#include "support/inspection.h"
#include "support/simulated_shot.h"

namespace heatwake::testing {
namespace {

struct DrawnShot {
  SequencePtr frames;
  Setup setup;
  Indication flaw;
};

Indication onlyFlawIn(const SequencePtr& frames, const Setup& setup) {
  const Inspection found = inspect(frames, setup);
  RC_ASSERT(found.indications().size() == 1U);
  return found.indications().front();
}

DrawnShot drawShot() {
  Scene scene{.width = 52, .height = 40, .frames = 110};
  scene.flaws = {{blob({drawBetween(20, 32), drawBetween(17, 23)}, drawBetween(4.5, 7), drawBetween(0, 0.2),
                       drawBetween(0.8, 1.3), drawBetween(0, 3)),
                  drawBetween(0.4e-3, 0.8e-3)}};
  DrawnShot shot{film(scene, solve(scene), {.seed = static_cast<unsigned>(drawBetween(1, 1e4))}),
                 setupOf(scene)};
  shot.flaw = onlyFlawIn(shot.frames, shot.setup);
  return shot;
}

/// A copy with this description, in which `pixelOf` gives each pixel from the frame as it was.
SequencePtr changed(const Sequence& shot, SequenceInfo info,
                    const std::function<float(const Image&, int, int)>& pixelOf) {
  Image frame(shot.info().width, shot.info().height);
  std::vector<float> pixels;
  for (int index = 0; index < info.frames; ++index) {
    shot.read(index, frame.pixels);
    for (int pixel = 0; pixel < info.width * info.height; ++pixel) {
      pixels.push_back(pixelOf(frame, pixel % info.width, pixel / info.width));
    }
  }
  return sequenceInMemory(std::move(info), std::move(pixels));
}

void requireAlike(const Indication& found, const Indication& flaw, Point centre, double depthScale,
                  double share) {
  RC_ASSERT(std::hypot(found.centre().x - centre.x, found.centre().y - centre.y) < 10 * share);
  RC_ASSERT(std::abs(found.diameter() / flaw.diameter() - 1) < share);
  RC_ASSERT(std::abs(found.depth / (depthScale * flaw.depth) - 1) < share);
  RC_ASSERT(found.kind == flaw.kind);
}

TEST(Properties, ResultsFollowAFlipOrTransposition) {
  holdsInTrials(6, [] {
    const DrawnShot shot = drawShot();
    const int turn = static_cast<int>(drawBetween(1, 8));
    SequenceInfo info = shot.frames->info();
    if (turn >= 4) {
      std::swap(info.width, info.height);
    }
    const auto placeBefore = [&](Point at) {
      at = {turn % 2 == 1 ? info.width - 1 - at.x : at.x, turn % 4 >= 2 ? info.height - 1 - at.y : at.y};
      return turn >= 4 ? Point{at.y, at.x} : at;
    };
    const auto turned = [&](const Image& frame, int x, int y) {
      const Point before = placeBefore({static_cast<double>(x), static_cast<double>(y)});
      return frame(static_cast<int>(before.x), static_cast<int>(before.y));
    };
    Indication found = onlyFlawIn(changed(*shot.frames, info, turned), shot.setup);
    std::ranges::transform(found.outline, found.outline.begin(), placeBefore);
    // Samples and meshes are laid out from a corner, so it is not exact.
    requireAlike(found, shot.flaw, shot.flaw.centre(), 1, 0.005);
  });
}

TEST(Properties, ResultsIgnoreGainAndOffset) {
  holdsInTrials(5, [] {
    const DrawnShot shot = drawShot();
    const double gain = std::pow(10, drawBetween(-3, 3));
    const double offset = gain * drawBetween(-1000, 1000);
    SequenceInfo info = shot.frames->info();
    info.dimension = Dimension::counts;
    const auto scaled = [&](const Image& frame, int x, int y) {
      return static_cast<float>(gain * frame(x, y) + offset);
    };
    requireAlike(onlyFlawIn(changed(*shot.frames, info, scaled), shot.setup), shot.flaw, shot.flaw.centre(),
                 1, 0.002);
  });
}

TEST(Properties, LengthsScaleWithTheRootOfTime) {
  holdsInTrials(5, [] {
    DrawnShot shot = drawShot();
    // The same frames, of a part that is this much larger, and so is slower by the square.
    const double scale = std::pow(10, drawBetween(-1, 1));
    SequenceInfo info = shot.frames->info();
    info.pixelSize = scale * info.pixelSize.value();
    std::ranges::for_each(info.times, [&](double& time) { time *= scale * scale; });
    shot.setup.camera.pixelSize = info.pixelSize;
    shot.setup.camera.frameRate.reset();
    *shot.setup.specimen.layers.front().thickness *= scale;
    shot.setup.specimen.surfaceLoss /= scale;
    const auto same = [](const Image& frame, int x, int y) { return frame(x, y); };
    requireAlike(onlyFlawIn(changed(*shot.frames, info, same), shot.setup), shot.flaw, shot.flaw.centre(),
                 scale, 0.002);
  });
}

}  // namespace
}  // namespace heatwake::testing
