#include "heatwake/core/data/time_stamps.h"

#include <algorithm>
#include <cmath>

#include <gmock/gmock.h>

namespace heatwake::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Pointwise;

std::vector<double> timesAt(double rate, int frames, const std::vector<int>& dropped = {}) {
  std::vector<double> times;
  for (int frame = 0; frame < frames; ++frame) {
    if (std::ranges::count(dropped, frame) == 0) {
      times.push_back(frame / rate);
    }
  }
  return times;
}

/// As a camera whose clock counts milliseconds from 1970 would stamp them.
SequenceInfo stampedInMilliseconds(std::vector<double> times, std::optional<double> nominalRate = {}) {
  for (double& time : times) {
    time = 1.7e9 + std::floor(1e3 * time + 0.37) / 1e3;
  }
  SequenceInfo info{.frames = static_cast<int>(times.size())};
  adoptStamps(info, times, 1e-3, nominalRate, "shot.seq");
  return info;
}

TEST(TimeStamps, RoundingIsUndoneEvenWhereStampsRepeat) {
  for (const double rate : {29.97, 125.57, 383.0, 499.0, 501.0, 777.7, 1003.0, 1560.0, 4321.0, 20011.0}) {
    const SequenceInfo info = stampedInMilliseconds(timesAt(rate, 2000));
    EXPECT_THAT(info.times, Pointwise(DoubleNear(0.02 / std::min(rate, 1e3)), timesAt(rate, 2000))) << rate;
    EXPECT_THAT(info.warnings, IsEmpty()) << rate;
    EXPECT_EQ(info.firstStamp, 1.7e9);
  }
}

TEST(TimeStamps, FramesAfterADropKeepTheirTrueTimes) {
  for (const double rate : {30.0, 200.0, 383.0, 490.0}) {
    const std::vector<double> times = timesAt(rate, 600, {7, 100, 101, 102, 598});
    const SequenceInfo info = stampedInMilliseconds(times);
    EXPECT_THAT(info.times, Pointwise(DoubleNear(5e-5), times)) << rate;
    EXPECT_THAT(info.warnings, ElementsAre(HasSubstr("5 dropped frames, the first after frame 6"))) << rate;
  }
}

TEST(TimeStamps, ADropShowsEvenIfItIsShorterThanATick) {
  for (const double rate : {640.0, 777.7, 1560.0, 4321.0}) {
    const std::vector<double> times = timesAt(rate, 3000, {900, 2100});
    const SequenceInfo info = stampedInMilliseconds(times);
    EXPECT_THAT(info.times, Pointwise(DoubleNear(1.01 / rate), times)) << rate;
    EXPECT_NEAR(info.times.at(1500), times[1500], 0.2 / rate) << rate;
    EXPECT_THAT(info.warnings, ElementsAre(HasSubstr("2 dropped frames"))) << rate;
  }
}

TEST(TimeStamps, AtOneFrameATickTheNominalRateTellsADropFromASlowerCamera) {
  const std::vector<double> times = timesAt(1000, 500, {200});
  const SequenceInfo info = stampedInMilliseconds(times, 1000);
  EXPECT_THAT(info.times, Pointwise(DoubleNear(1e-9), times));
  EXPECT_THAT(info.warnings, ElementsAre(HasSubstr("1 dropped frame,")));
}

TEST(TimeStamps, AChangeOfRateIsNoDrop) {
  std::vector<double> times = timesAt(383, 300);
  for (int frame = 0; frame < 100; ++frame) {
    times.push_back(times.back() + 1 / 29.3);
  }
  const SequenceInfo info = stampedInMilliseconds(times);
  EXPECT_THAT(info.times, Pointwise(DoubleNear(1e-3), times));
  EXPECT_NEAR(info.times.at(1), 1 / 383.0, 1e-6);
  EXPECT_THAT(info.warnings, IsEmpty());
}

TEST(TimeStamps, IrregularStampsStay) {
  const std::vector<double> times = {0, 0.104, 0.197, 0.36, 0.401, 0.5, 0.607};
  const SequenceInfo info = stampedInMilliseconds(times, 10);
  EXPECT_THAT(info.times, Pointwise(DoubleNear(1e-6), times));
  EXPECT_THAT(info.warnings, IsEmpty());
}

TEST(TimeStamps, WinOverANominalRateThatDisagrees) {
  const SequenceInfo info = stampedInMilliseconds(timesAt(50, 20), 60);
  EXPECT_THAT(info.times, Pointwise(DoubleNear(1e-6), timesAt(50, 20)));
  EXPECT_THAT(info.warnings, ElementsAre(HasSubstr("states 60 Hz, but its time stamps give 50 Hz")));
}

TEST(TimeStamps, ANominalRateSettlesWhatTheyLeaveOpen) {
  EXPECT_THAT(stampedInMilliseconds(timesAt(3000, 9), 3000).times,
              Pointwise(DoubleNear(1e-12), timesAt(3000, 9)));
  EXPECT_THAT(stampedInMilliseconds(timesAt(3000, 9)).warnings, ElementsAre(HasSubstr("too coarse")));
}

TEST(TimeStamps, TimesOfDayPassMidnight) {
  SequenceInfo info{.frames = 4};
  adoptStamps(info, {86399.5, 86399.75, 0, 0.25}, 0, {}, "shot.ptw");
  EXPECT_THAT(info.times, Pointwise(DoubleNear(1e-9), timesAt(4, 4)));
  EXPECT_THAT(info.warnings, IsEmpty());
}

TEST(TimeStamps, AClockThatStandsOrIsSetBackGivesNoTimes) {
  for (const std::vector<double>& times : {std::vector<double>{0, 0, 0}, {0, 0.1, 0.05, 0.15}}) {
    const SequenceInfo info = stampedInMilliseconds(times, 10);
    EXPECT_THAT(info.times, IsEmpty());
    EXPECT_THAT(info.warnings, ElementsAre(HasSubstr("give the frame rate (the file states 10 Hz)")));
  }
}

}  // namespace
}  // namespace heatwake::testing
