#include "heatwake/io/formats/cameras/flir.h"

#include <cmath>
#include <fstream>

#include <charls/charls.h>
#include <png.h>

#include "heatwake/core/input/cut_short.h"
#include "heatwake/io/formats/cameras/flir_jpeg.h"
#include "io/formats/recordings.h"
#include "support/camera_files.h"

namespace heatwake::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::IsEmpty;
using ::testing::Pointwise;

std::vector<std::uint16_t> flirCounts(int frame) {
  std::vector<std::uint16_t> counts(cubePixels);
  for (int i = 0; i < std::ssize(counts); ++i) {
    counts[i] = 6000 + cubeValue(frame, i / cubeWidth, i % cubeWidth);
  }
  return counts;
}

FlirFrame flirFrame(int frame) {
  return {.width = cubeWidth,
          .height = cubeHeight,
          .payload = bytesOf(flirCounts(frame)),
          .milliseconds = 1'700'000'000'990 + 20 * frame,
          .nominalRate = 50};
}

/// Two equal pixels.
FlirFrame showing(FlirFrame frame, double counts) {
  frame.width = 2;
  frame.height = 1;
  frame.validArea = {0, 1, 0, 0};
  frame.payload = bytesOf(std::vector<std::uint16_t>(2, std::lround(counts)));
  return frame;
}

std::string asJpegLs(const std::vector<std::uint16_t>& counts, int loss = 0) {
  charls::jpegls_encoder encoder;
  encoder.frame_info({cubeWidth, cubeHeight, 16, 1}).near_lossless(loss);
  encoder.preset_coding_parameters({65535, 33, 92, 311, 64});
  std::string stream(encoder.estimated_destination_size(), '\0');
  encoder.destination(stream.data(), stream.size());
  stream.resize(encoder.encode(counts));
  return stream;
}

std::string asPng(std::vector<std::uint16_t> counts, bool swapped) {
  for (std::uint16_t& count : counts) {
    count = swapped ? std::rotl(count, 8) : count;
  }
  png_image image{
      .version = PNG_IMAGE_VERSION, .width = cubeWidth, .height = cubeHeight, .format = PNG_FORMAT_LINEAR_Y};
  std::string stream(4096, '\0');
  png_alloc_size_t size = stream.size();
  png_image_write_to_memory(&image, stream.data(), &size, 0, counts.data(), 0, nullptr);
  return stream.substr(0, size);
}

std::string jpegSegment(int marker, const std::string& body) {
  return FieldWriter{"\xFF", std::endian::big}.u8(1, marker).u16(2, 2 + body.size()).bytes + body;
}

/// The block in three parts, after a segment so long that the first 4096 bytes show none of them.
std::string jpegWith(const std::string& block, const std::vector<int>& parts) {
  std::string jpeg = "\xFF\xD8" + jpegSegment(0xE1, "Exif" + std::string(5000, '\0'));
  const std::size_t size = block.size() / 3 + 1;
  for (const int part : parts) {
    jpeg += jpegSegment(
        0xE1, FieldWriter{"FLIR"}.u8(5, 1).u8(6, part).u8(7, 2).bytes + block.substr(part * size, size));
  }
  return jpeg + jpegSegment(0xDA, "the visible picture");
}

class Flir : public FormatTest {
 protected:
  static std::string blocks(const std::function<void(int, FlirFrame&)>& change, int frames = cubeFrames) {
    std::string content;
    for (int index = 0; index < frames; ++index) {
      FlirFrame frame = flirFrame(index);
      change(index, frame);
      content += frame.block();
    }
    return content;
  }
  static std::string blocks() {
    return blocks([](int, FlirFrame&) {});
  }

  SequencePtr opened(const std::string& content, const Camera& camera = {}) const {
    put(content);
    EXPECT_TRUE(isFlir(file, content));
    return openFlir(file, {.camera = camera});
  }

  float kelvinOf(const FlirFrame& frame, const Camera& camera = {}) const {
    return frameOf(*opened(frame.block(), camera), 0)[0];
  }

  static void expectCounts(const SequencePtr& sequence, int frames = cubeFrames) {
    ASSERT_EQ(sequence->info().frames, frames);
    EXPECT_EQ(sequence->info().width, cubeWidth);
    for (int frame = 0; frame < frames; ++frame) {
      const StoredFrame stored = sequence->stored(frame);
      EXPECT_EQ(Bytes{stored.bytes}.text(), bytesOf(flirCounts(frame), std::endian::native)) << frame;
    }
  }
};

TEST_F(Flir, LaterFramesMayBeLaidOutDifferently) {
  const SequencePtr sequence = opened(blocks([](int index, FlirFrame& frame) {
    frame.slack = index == 0 ? 128 : 3 * index;
    frame.pixelsFirst = index % 2 == 1;
    frame.payload += std::string("FFF\0", 4);
  }));
  expectCounts(sequence);
  EXPECT_EQ(sequence->info().format, "FLIR SEQ");
  EXPECT_THAT(sequence->info().times, Pointwise(DoubleNear(1e-6), {0.0, 0.02, 0.04, 0.06, 0.08}));
  EXPECT_NEAR(sequence->info().firstStamp.value_or(0), 1'700'000'000.99, 1e-6);
  EXPECT_THAT(sequence->info().warnings, IsEmpty());
}

TEST_F(Flir, HeaderRecordsAndPixelsEachHaveTheirByteOrder) {
  const auto order = [](int big) { return big != 0 ? std::endian::big : std::endian::little; };
  const auto mix = [&](int index, FlirFrame& frame) {
    frame.headerOrder = order(index & 1);
    frame.recordOrder = order(index & 2);
    frame.coding = (index & 4) != 0 ? 1 : 2;
    frame.payload = bytesOf(flirCounts(index), order(index & 4));
  };
  const std::vector<float> plain = allOf(*opened(blocks([](int, FlirFrame&) {}, 8)));
  const SequencePtr sequence = opened(blocks(mix, 8));
  expectCounts(sequence, 8);
  EXPECT_EQ(allOf(*sequence), plain);
}

TEST_F(Flir, RowsAndColumnsOutsideTheValidAreaAreNoPixels) {
  expectCounts(opened(blocks([](int index, FlirFrame& frame) {
    const int margin = index % 2;
    const std::string pixels = std::exchange(frame.payload, "");
    frame.width += margin;
    frame.height += 3 + margin;
    frame.validArea = {margin, cubeWidth - 1 + margin, margin, cubeHeight - 1 + margin};
    frame.payload.resize(2 * frame.width * frame.height, 'M');
    for (int row = 0; row < cubeHeight; ++row) {
      frame.payload.replace(2 * ((row + margin) * frame.width + margin), 2 * cubeWidth, pixels,
                            2 * row * cubeWidth, 2 * cubeWidth);
    }
  })));
}

TEST_F(Flir, AShortLastFrameIsLeftOutWhereverItIsCut) {
  const std::string content = blocks();
  const std::size_t blockBytes = content.size() / cubeFrames;
  for (std::size_t cut = 1; cut < blockBytes; cut += 29) {
    const SequencePtr sequence = opened(content.substr(0, content.size() - cut));
    expectCounts(sequence, 4);
    EXPECT_THAT(sequence->info().warnings, warnsOf("only its first 4 frames are whole"));
  }
  EXPECT_THAT([&] { opened(content.substr(0, blockBytes - 1)); }, isRefusedWith("no whole thermal frame"));
}

TEST_F(Flir, FramesAfterADamagedHeaderAreKept) {
  std::string content = blocks();
  content[2 * content.size() / cubeFrames] = 'X';
  EXPECT_EQ(opened(content)->info().frames, cubeFrames - 1);
  EXPECT_THAT(opened(content)->info().warnings.front(), ::testing::HasSubstr("the first before frame 2"));
}

TEST_F(Flir, ZerosMayPadABlock) {
  const SequencePtr sequence =
      opened(flirFrame(0).block() + std::string(7, '\0') + flirFrame(1).block() + '\0');
  expectCounts(sequence, 2);
  EXPECT_THAT(sequence->info().warnings, IsEmpty());
}

TEST_F(Flir, FramesMayLiePastFourGigabytes) {
  // The spare entry of each block lists a record that nobody reads: a hole of 3 GB.
  constexpr std::int64_t hole = 3LL << 30;
  std::ofstream stream(file, std::ios::binary);
  for (int index = 0; index < 3; ++index) {
    FieldWriter block{flirFrame(index).block()};
    const std::int64_t size = std::ssize(block.bytes);
    stream << block.u16(128, 0x2B).u32(140, size).u32(144, index < 2 ? hole : 0).bytes;
    stream.seekp(hole, std::ios::cur);
  }
  stream.close();
  ASSERT_GT(file_size(file), 2 * hole);
  expectCounts(openFlir(file, {}), 3);
}

TEST_F(Flir, WhatWouldBeAGuessIsRefused) {
  EXPECT_THAT([&] { opened(flirFrame(0).block() + showing({}, 6000).block()); },
              isRefusedWith("has 2 x 1 pixels"));
  EXPECT_THAT([&] { opened(blocks([](int, FlirFrame& frame) { frame.coding = 9; })); },
              isRefusedWith("coding 9"));
}

TEST_F(Flir, RoundedStampsDropsAndAWrongNominalRateAreSeenThrough) {
  const auto stamp = [](int index, FlirFrame& frame) {
    frame.milliseconds = 1'700'000'000'000 + std::lround((index < 50 ? index : index + 2) / 0.383);
    frame.nominalRate = 60;
  };
  const SequenceInfo info = opened(blocks(stamp, 100))->info();
  EXPECT_NEAR(info.times.at(1), 1 / 383.0, 1e-6);
  EXPECT_NEAR(info.times.at(50), 52 / 383.0, 5e-5);
  EXPECT_THAT(info.warnings, ::testing::ElementsAre(::testing::HasSubstr("2 dropped frames"),
                                                    ::testing::HasSubstr("states 60 Hz")));
}

TEST_F(Flir, EachFrameHasTheCalibrationThatItStates) {
  const SequencePtr sequence = opened(blocks([](int index, FlirFrame& frame) {
    frame.r1 += 4096 * (index % 3);
    frame.b += 8 * (index % 3);
    frame.o -= 500 * (index % 3);
    frame = showing(frame, frame.countsOfBlackBody(350));
  }));
  EXPECT_EQ(sequence->info().dimension, Dimension::temperature);
  EXPECT_THAT(allOf(*sequence), ::testing::Each(::testing::FloatNear(350, 0.006)));
}

TEST_F(Flir, TheSceneComesFromTheFileOrElseTheSetup) {
  const FlirFrame scene{.emissivity = 0.75,
                        .distance = 25,
                        .humidity = 0.25,
                        .window = 0.875,
                        .reflectedTemperature = 330,
                        .airTemperature = 273.15,
                        .windowTemperature = 310};
  // Followed from the surface to the lens. At 0 °C the air's water is its humidity times exp(1.5587).
  const double rootOfWater = std::sqrt(0.25 * std::exp(1.5587));
  const double air = 1.75 * std::exp(-5 * (scene.air[0] + scene.air[2] * rootOfWater)) -
                     0.75 * std::exp(-5 * (scene.air[1] + scene.air[3] * rootOfWater));
  double counts = 0.75 * scene.countsOfBlackBody(400) + 0.25 * scene.countsOfBlackBody(330);
  counts = air * counts + (1 - air) * scene.countsOfBlackBody(273.15);
  counts = 0.875 * counts + 0.125 * scene.countsOfBlackBody(310);

  EXPECT_NEAR(kelvinOf(showing(scene, counts)), 400, 0.007);
  const Camera camera{.emissivity = 0.75,
                      .reflectedTemperature = 330,
                      .distance = 25,
                      .humidity = 0.25,
                      .airTemperature = 273.15,
                      .windowTransmission = 0.875,
                      .windowTemperature = 310};
  EXPECT_NEAR(kelvinOf(showing({}, counts), camera), 400, 0.007);
}

TEST_F(Flir, CountsThatNoTemperatureGivesHaveNoValue) {
  EXPECT_TRUE(std::isnan(kelvinOf(showing({}, 1999))));
}

TEST_F(Flir, AnImpossibleValueMustBeOverridden) {
  const FlirFrame frame = showing({.emissivity = 0}, FlirFrame{}.countsOfBlackBody(350));
  EXPECT_THAT([&] { kelvinOf(frame); }, isRefusedWith("states 0 for camera.emissivity"));
  EXPECT_NEAR(kelvinOf(frame, {.emissivity = 1}), 350, 0.006);
}

TEST_F(Flir, WithoutACalibrationTheValuesAreCounts) {
  const SequencePtr sequence = opened(showing({.r1 = 0}, 6000).block());
  EXPECT_EQ(sequence->info().dimension, Dimension::counts);
  EXPECT_FALSE(sequence->info().emissivityApplied);
  EXPECT_EQ(frameOf(*sequence, 0)[0], 6000);
}

TEST_F(Flir, ACsqMayLackItsLastPaddingButNotItsLastData) {
  const std::string content = blocks([](int index, FlirFrame& frame) {
    frame.coding = 4;
    frame.payload = asJpegLs(flirCounts(index)) + std::string(6, '\0');
  });
  const SequencePtr sequence = opened(content.substr(0, content.size() - 4));
  expectCounts(sequence);
  EXPECT_EQ(sequence->info().format, "FLIR CSQ");
  EXPECT_THAT(sequence->info().warnings, IsEmpty());
  EXPECT_THAT(opened(content.substr(0, content.size() - 9))->info().warnings, warnsOf("first 4 frames"));
}

TEST_F(Flir, LossyCompressionIsReported) {
  const auto compress = [](int index, FlirFrame& frame) {
    frame.coding = 4;
    frame.payload = asJpegLs(flirCounts(index), 3 * index);
  };
  EXPECT_THAT(opened(blocks(compress))->info().warnings, warnsOf("up to 12 counts"));
}

TEST_F(Flir, APayloadThatDoesNotUnpackIsReportedAsDamage) {
  for (const int coding : {3, 4}) {
    const std::string content = blocks([=](int, FlirFrame& frame) { frame.coding = coding; });
    EXPECT_THAT([&] { opened(content)->stored(0); }, isRefusedWith("damaged"));
  }
}

TEST_F(Flir, AJpegCarriesABlockWithAPngInEitherByteOrder) {
  for (const bool swapped : {true, false}) {
    FlirFrame frame = flirFrame(0);
    frame.coding = 3;
    frame.payload = asPng(flirCounts(0), swapped);
    put(jpegWith(frame.block(), {0, 2, 1}));
    ASSERT_TRUE(isFlirJpeg(file, "\xFF\xD8"));
    expectCounts(openFlirJpeg(file, {}), 1);
  }
}

TEST_F(Flir, AJpegNeedsAllItsParts) {
  put(jpegWith(flirFrame(0).block(), {0, 2}));
  EXPECT_THAT([&] { openFlirJpeg(file, {}); }, isRefusedWith("part 2 of the 3"));
  put(jpegWith("", {}));
  EXPECT_FALSE(isFlirJpeg(file, "\xFF\xD8"));
}

TEST_F(Flir, FillerUpToFourBytesIsNoDamage) {
  std::string content;
  for (int index = 0; index < cubeFrames; ++index) {
    FlirFrame frame = flirFrame(index);
    frame.slack = 1;
    content += frame.block();
    content.append((4 - content.size() % 4) % 4, '\xAB');
  }
  put(content);
  EXPECT_EQ(openFlir(file, {})->info().frames, cubeFrames);
  EXPECT_THAT(openFlir(file, {})->info().warnings, IsEmpty());
}

TEST_F(Flir, TheFramesBehindAShortBlockKeepTheirTimes) {
  std::string content = blocks();
  const std::size_t size = content.size() / cubeFrames;
  put(content.erase(3 * size - 300, 300));
  const SequencePtr sequence = openFlir(file, {});
  EXPECT_THAT(sequence->info().times, Pointwise(DoubleNear(1e-6), {0.0, 0.02, 0.06, 0.08}));
  EXPECT_TRUE(isCutShort(sequence->info()));
  const std::vector<float> behind = frameOf(*sequence, 2);
  put(blocks());
  EXPECT_EQ(behind, frameOf(*openFlir(file, {}), 3));
}

TEST_F(Flir, AFlatFirstFrameDoesNotDecideTheByteOrderOfPng) {
  put(blocks());
  const std::vector<float> expected = frameOf(*openFlir(file, {}), 2);
  put(blocks([](int index, FlirFrame& frame) {
    frame.coding = 3;
    frame.payload =
        asPng(index == 0 ? std::vector<std::uint16_t>(cubePixels, 6000) : flirCounts(index), false);
  }));
  EXPECT_EQ(frameOf(*openFlir(file, {}), 2), expected);
}

TEST_F(Flir, ValuesThatCannotBeTrustedAreSaid) {
  const auto warningsWith = [&](std::size_t field, double value) {
    constexpr std::size_t cameraRecord = 64 + 96;
    put(FieldWriter{flirFrame(0).block()}.f32(cameraRecord + field, value).bytes);
    return openFlir(file, {})->info().warnings;
  };
  EXPECT_THAT(warningsWith(0x38, 0.8), warnsOf("0.8 for the air's transmission"));
  EXPECT_THAT(warningsWith(0x90, 250), warnsOf("above the camera's range"));
  EXPECT_THAT(warningsWith(0x90, 400), IsEmpty());
  put(blocks([](int, FlirFrame& frame) {
    frame.emissivity = 0.1;
    frame.reflectedTemperature = 600;
  }));
  EXPECT_THAT(openFlir(file, {})->info().warnings, warnsOf("reflected temperature"));
}

}  // namespace
}  // namespace heatwake::testing
