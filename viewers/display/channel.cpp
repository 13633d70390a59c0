#include "heatwake/viewers/display/channel.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <mutex>

#include "heatwake/filters/methods/enhancement/log_polynomial.h"
#include "heatwake/filters/support/stacks.h"
#include "heatwake/io/result/wording.h"
#include "heatwake/viewers/display/timeline.h"

namespace heatwake::viewer {

/// TSR of a rise, fitted when it is first looked at.
class Reconstruction {
 public:
  const LogPolynomials& of(const Stack& rise) const {
    std::call_once(fitted_, [&] { fit_ = fitLogPolynomials(rise, liveTsrDegree); });
    return fit_;
  }

 private:
  mutable std::once_flag fitted_;
  mutable LogPolynomials fit_;
};

namespace {

ChannelGroup groupOf(const Stage& stage, const std::string& name, const Product& product, bool isLast) {
  constexpr std::array useful = {"sequence",  "contrast", "peak_contrast", "depth",
                                 "thickness", "phase",    "significance"};
  constexpr std::array enhancing = {"tsr", "ppt", "pct", "dac"};
  if ((isLast || name == "sequence") && std::ranges::count(useful, name) > 0) {
    return stage.step == "import" || name != "sequence" ? ChannelGroup::useful : ChannelGroup::frames;
  }
  if (std::ranges::count(enhancing, stage.step) > 0) {
    return ChannelGroup::enhanced;
  }
  if (std::holds_alternative<std::shared_ptr<const Mask>>(product)) {
    return ChannelGroup::masks;
  }
  if (stage.step == "coverage") {
    return ChannelGroup::coverage;
  }
  return std::holds_alternative<std::shared_ptr<const Map>>(product) ? ChannelGroup::maps
                                                                     : ChannelGroup::frames;
}

void addDerivatives(std::vector<Channel>& channels, const Workspace& workspace,
                    const std::vector<Channel>& earlier) {
  const auto* rise = workspace.find<Stack>("rise");
  if (rise == nullptr || rise->count() <= 2 * liveTsrDegree || rise->bins.front().time <= 0) {
    return;
  }
  const auto source = std::ranges::find(channels, workspace.products.at("rise"), &Channel::product);
  if (source == channels.end()) {
    return;
  }
  const auto kept = std::ranges::find_if(earlier, [&](const Channel& channel) {
    return channel.reconstruction && channel.product == source->product;
  });
  const auto fit = kept == earlier.end() ? std::make_shared<const Reconstruction>() : kept->reconstruction;
  const auto derivativeOf = [&, from = *source](int order, const char* name, const std::string& title) {
    return Channel{.name = name,
                   .title = title,
                   .quantity = title,
                   .product = from.product,
                   .times = from.times,
                   .group = ChannelGroup::useful,
                   .reconstruction = fit,
                   .derivative = order};
  };
  channels.insert(source + 1, {derivativeOf(1, firstDerivativeChannel, "TSR, first derivative"),
                               derivativeOf(2, secondDerivativeChannel, "TSR, second derivative")});
}

std::string inWords(const std::string& name) {
  std::string title = titleFromName(name);
  if (const std::array acronyms = {"tsr_", "ppt_", "pct_", "dac_"};
      std::ranges::count(acronyms, name.substr(0, 4)) > 0) {
    std::transform(title.begin(), title.begin() + 3, title.begin(),
                   [](unsigned char letter) { return std::toupper(letter); });
  }
  return title;
}

void joinSeries(Channel& channel, const std::string& name, const Map& map) {
  const std::size_t last = name.find_last_not_of("0123456789");
  const std::size_t digits = name.size() - last - 1;
  if (last != std::string::npos && last > 0 && name[last] == '_' && digits > 0 && digits < 6) {
    channel.series = inWords(name.substr(0, last));
    channel.number = std::stoi(name.substr(last + 1));
    channel.title = channel.quantity = map.title.empty() ? channel.title : map.title;
  }
}

std::string signalName(Dimension dimension) {
  return dimension == Dimension::temperature ? "Temperature" : "Signal";
}

std::optional<Channel> channelOf(const Stage& stage, const std::string& name, const Timeline& timeline) {
  const Workspace& workspace = *stage.after;
  Channel channel{.name = stage.step + "/" + name,
                  .title = inWords(name),
                  .quantity = inWords(name),
                  .product = workspace.products.at(name)};
  channel.isSigned = name.find("contrast") != std::string::npos || name == "significance";
  if (const auto* sequence = workspace.find<Sequence>(name)) {
    channel.title = "Raw frames";
    channel.quantity = signalName(sequence->info().dimension);
    channel.unit = displayUnit(sequence->info().dimension);
    channel.times = timeline.times;
  } else if (const auto* stack = workspace.find<Stack>(name)) {
    if (name == "stack") {
      channel.title = "Binned frames";
      channel.quantity = signalName(stack->dimension);
    }
    if (name.find(stage.step) == std::string::npos) {
      channel.title += ", after " + stage.step;
    }
    channel.unit = displayUnit(stack->dimension);
    std::ranges::transform(stack->bins, std::back_inserter(channel.times),
                           [&](const Bin& bin) { return timeline.origin + bin.time; });
  } else if (const auto* map = workspace.find<Map>(name)) {
    channel.unit = displayUnit(map->dimension);
    channel.isDepth = map->dimension == Dimension::length && !name.starts_with("part_");
    joinSeries(channel, name, *map);
  } else if (workspace.find<Mask>(name) == nullptr) {
    return std::nullopt;
  }
  return channel;
}

/// A decision's map takes the place of the one that it mends, so that the list does not grow with each one.
bool mendsInPlace(std::vector<Channel>& channels, const Channel& channel, const Stage& stage,
                  const std::string& name) {
  const auto mended = std::find_if(channels.rbegin(), channels.rend(), [&](const Channel& earlier) {
    return earlier.name.ends_with('/' + name);
  });
  if (stage.step != "review" || mended == channels.rend()) {
    return false;
  }
  const std::string kept = mended->name;
  *mended = channel;
  mended->name = kept;
  return true;
}

/// A step may be used more than once, and a map that a later step refines must not pass for the result's.
void tellApart(Channel& channel, const std::string& step, int use, bool isLast) {
  if (use > 1) {
    channel.name.insert(step.size(), fmt::format(" {}", use));
    channel.title += fmt::format(" ({})", use);
    channel.series += channel.series.empty() ? "" : fmt::format(" ({})", use);
  }
  if (!isLast && channel.series.empty() &&
      std::holds_alternative<std::shared_ptr<const Map>>(channel.product)) {
    channel.title += ", after " + step;
  }
}

}  // namespace

std::string_view titleOf(ChannelGroup group) {
  constexpr std::array titles = {"Most useful", "Enhanced images",      "Further maps",
                                 "Coverage",    "Frames, step by step", "Masks"};
  return titles.at(static_cast<std::size_t>(group));
}

std::pair<int, int> Channel::size() const {
  if (const auto* sequence = std::get_if<SequencePtr>(&product)) {
    return {(*sequence)->info().width, (*sequence)->info().height};
  }
  const Image first = frame(0);
  return {first.width, first.height};
}

int Channel::frameAt(double time) const { return nearestIndex(times, time); }

Image Channel::frame(int index) const {
  Image image;
  if (const auto* sequence = std::get_if<SequencePtr>(&product)) {
    image = Image((*sequence)->info().width, (*sequence)->info().height);
    (*sequence)->read(index, image.pixels);
  } else if (const auto* stack = std::get_if<std::shared_ptr<const Stack>>(&product)) {
    image = reconstruction ? reconstruction->of(**stack).derivativeAt(derivative, (*stack)->bins[index].time)
                           : frameOf(**stack, index);
  } else if (const auto* map = std::get_if<std::shared_ptr<const Map>>(&product)) {
    image = (*map)->image;
  } else {
    const Mask& mask = *std::get<std::shared_ptr<const Mask>>(product);
    image = Image(mask.width, mask.height);
    std::ranges::copy(mask.pixels, image.pixels.begin());
  }
  std::ranges::transform(image.pixels, image.pixels.begin(), unit);
  return image;
}

std::vector<double> Channel::curveAt(int x, int y) const {
  const Stack& stack = *std::get<std::shared_ptr<const Stack>>(product);
  std::vector<double> values(stack.bins.size());
  for (int bin = 0; bin < stack.count(); ++bin) {
    values[bin] = reconstruction
                      ? reconstruction->of(stack).derivativeAt(derivative, stack.bins[bin].time, x, y)
                      : unit(stack(x, y, bin));
  }
  return values;
}

std::vector<Channel> channelsOf(const Analysis& analysis, const std::vector<Channel>& earlier) {
  const Timeline timeline = timelineOf(analysis.workspace());
  std::vector<Channel> channels;
  std::map<std::string, int> uses;
  for (const Stage& stage : analysis.stages) {
    for (const Port& port : stage.outputs) {
      const auto product = stage.after->products.find(port.name);
      if (product == stage.after->products.end() ||
          std::ranges::count(channels, product->second, &Channel::product) > 0) {
        continue;
      }
      if (auto channel = channelOf(stage, port.name, timeline)) {
        const auto last = analysis.workspace().products.find(port.name);
        const bool isLast = last == analysis.workspace().products.end() || last->second == product->second;
        channel->group = groupOf(stage, port.name, product->second, isLast);
        if (!mendsInPlace(channels, *channel, stage, port.name)) {
          tellApart(*channel, stage.step, ++uses[channel->name], isLast);
          channels.push_back(std::move(*channel));
        }
      }
    }
  }
  addDerivatives(channels, analysis.workspace(), earlier);
  return channels;
}

}  // namespace heatwake::viewer
