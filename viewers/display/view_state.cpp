#include "heatwake/viewers/display/view_state.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/data/levels.h"
#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/data/statistics.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/io/result/on_part.h"
#include "heatwake/io/result/outcome.h"

namespace heatwake::viewer {

void ViewState::show(std::shared_ptr<const Analysis> shown) {
  analysis = std::move(shown);
  channels = channelsOf(*analysis, channels);
  candidates.clear();
  const bool logarithmic = timeline.logarithmic;
  timeline = timelineOf(workspace());
  timeline.logarithmic = logarithmic;
  frame = std::max(0, std::min<int>(frame, std::ssize(timeline.times) - 1));
  const auto size = channels.empty() ? std::pair(0, 0) : channels.front().size();
  if (size != std::pair(width, height)) {
    std::tie(width, height) = size;
    probe = nearestPixel({width / 2.0, height / 2.0});
  }
}

std::string ViewState::tellingChannel() const {
  for (const char* ending : {"/thickness", "contrast/contrast", "result/peak_contrast", "/phase"}) {
    const auto found = std::ranges::find_if(
        channels, [&](const Channel& candidate) { return candidate.name.ends_with(ending); });
    if (found != channels.end()) {
      return found->name;
    }
  }
  return channels.empty() ? "" : channels.back().name;
}

int ViewState::clearestFrame() const {
  const auto* contrast = workspace().find<Stack>("contrast");
  if (contrast == nullptr) {
    return frame;
  }
  int best = contrast->count() / 3;
  double clearest = 0;
  std::vector<Point> hearts(indications().size());
  std::ranges::transform(indications(), hearts.begin(),
                         [this](const Indication& flaw) { return nearestPixel(heartOf(flaw)); });
  for (int bin = 0; bin < contrast->count(); ++bin) {
    // The geometric mean, so that the faint flaws have a say.
    double clarity = hearts.empty() ? 0 : 1;
    for (const Point heart : hearts) {
      clarity *= std::pow(std::fmax(std::abs((*contrast)(heart.x, heart.y, bin)), 1e-9),
                          1.0 / static_cast<double>(hearts.size()));
    }
    best = clarity > clearest ? bin : best;
    clearest = std::max(clarity, clearest);
  }
  return nearestIndex(timeline.times, timeline.origin + contrast->bins[best].time);
}

void ViewState::select(int id) {
  selected = id;
  if (const Indication* flaw = selection()) {
    probe = nearestPixel(heartOf(*flaw));
  }
}

Point ViewState::nearestPixel(Point place) const {
  return {std::clamp(std::round(place.x), 0.0, std::max(width - 1.0, 0.0)),
          std::clamp(std::round(place.y), 0.0, std::max(height - 1.0, 0.0))};
}

std::optional<double> ViewState::pixelSize() const { return pixelSizeOf(workspace(), analysis->job); }

DisplayUnit ViewState::pictureUnit() const {
  return lateralUnit(placementOf(workspace()) == nullptr || isMerged(workspace()) ? pixelSize()
                                                                                  : std::nullopt);
}

Point ViewState::placeOf(Point pixel) const {
  const Placement* placement = placementOf(workspace());
  const Point place = placement == nullptr ? pixel : placement->onPart(pixel);
  const double scale = placement == nullptr ? lateralUnit(pixelSize()).scale : 1e3;
  return {scale * place.x, scale * place.y};
}

double ViewState::lengthOf(const Segment& segment) const {
  const auto [from, to] = segment;
  const Placement* placement = placementOf(workspace());
  return placement == nullptr ? lateralUnit(pixelSize())(std::hypot(to.x - from.x, to.y - from.y))
                              : 1e3 * placement->lengthBetween(from, to);
}

const PointData* ViewState::points() const {
  const auto* sequence = workspace().find<Sequence>("sequence");
  return sequence != nullptr && sequence->info().points ? &*sequence->info().points : nullptr;
}

const Indications& ViewState::indications() const {
  static const Indications none;
  return analysis->complete ? indicationsOf(workspace()) : none;
}

const Indication* ViewState::selection() const {
  const auto found = std::ranges::find(indications(), selected, &Indication::id);
  return found == indications().end() ? nullptr : &*found;
}

const Indication* ViewState::indicationAt(Point place) const {
  const Indication* smallest = nullptr;
  for (const Indication& indication : indications()) {
    const bool holds = !indication.outline.empty() && signedDistance(indication.outline, place) < 0;
    if (holds && (smallest == nullptr || indication.area() < smallest->area())) {
      smallest = &indication;
    }
  }
  return smallest;
}

Segment ViewState::line() const {
  return ruler.value_or(Segment{Point{0, probe.y}, Point{width - 1.0, probe.y}});
}

const Channel* ViewState::depthChannel() const {
  const auto depth = std::find_if(channels.rbegin(), channels.rend(), [](const Channel& candidate) {
    return candidate.name.ends_with("/depth");
  });
  return depth == channels.rend() ? nullptr : &*depth;
}

ColourScale ViewState::depthScale() const {
  return depthChannel() == nullptr ? ColourScale{depthPalette()} : pictureOf(*depthChannel(), 0, {}).scale;
}

std::optional<Point> ViewState::pixelOfPlace(Point place) const {
  const Placement* placement = placementOf(workspace());
  return placement == nullptr ? place : placement->pixelOf({place.x * *pixelSize(), place.y * *pixelSize()});
}

std::vector<Polygon> ViewState::earlierOutlines() const {
  std::vector<Polygon> outlines;
  for (const Indication& flaw :
       comparison ? indicationsOnPart(earlier->workspace, earlier->job) : Indications()) {
    outlines.emplace_back();
    for (const Point vertex : comparison->view(flaw.outline)) {
      if (const auto pixel = pixelOfPlace(vertex)) {
        outlines.back().push_back(*pixel);
      }
    }
  }
  return outlines;
}

const Channel* ViewState::channel(std::string_view name) const {
  const auto found = std::ranges::find(channels, name, &Channel::name);
  return found == channels.end() ? nullptr : &*found;
}

int tellingFrameOf(const Sequence& sequence) {
  constexpr int samples = 16;
  const SequenceInfo& info = sequence.info();
  Image frame(info.width, info.height);
  int brightest = 0;
  double highest = -std::numeric_limits<double>::infinity();
  for (int sample = 0; sample < samples; ++sample) {
    const int index = sample * info.frames / samples;
    sequence.read(index, frame.pixels);
    if (const double level = median(sampleOf(frame.pixels, 1000)); level > highest) {
      highest = level;
      brightest = index;
    }
  }
  return brightest + static_cast<int>(std::sqrt(info.frames - 1 - brightest));
}

Point heartOf(const Indication& indication) {
  const std::vector<Level> levels = levelsOf(indication);
  const Polygon& outline = levels.empty() ? indication.outline : levels.front().outline;
  const auto [left, right, top, bottom] = boundsOf(outline);
  const Point corner{std::floor(left) - 1, std::floor(top) - 1};
  const int columns = static_cast<int>(right - corner.x) + 3;
  const int rows = static_cast<int>(bottom - corner.y) + 3;
  const Image inward = distanceInside(rasterise({shifted(outline, -corner.x, -corner.y)}, columns, rows));
  const auto [row, column] =
      std::div(static_cast<int>(std::ranges::max_element(inward.pixels) - inward.pixels.begin()), columns);
  return {corner.x + column, corner.y + row};
}

}  // namespace heatwake::viewer
