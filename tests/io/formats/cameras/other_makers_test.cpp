#include <algorithm>
#include <fstream>

#include "heatwake/io/formats/cameras/irb.h"
#include "heatwake/io/formats/cameras/ptw.h"
#include "heatwake/io/formats/cameras/ravi.h"
#include "heatwake/io/formats/cameras/sfmov.h"
#include "io/formats/recordings.h"
#include "support/camera_files.h"

namespace heatwake::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::IsEmpty;
using ::testing::Pointwise;

std::string cubeFrameBytes(int frame) {
  return bytesOf(cube<std::uint16_t>()).substr(frame * cubePixels * 2, cubePixels * 2);
}

auto areSpacedBy(double step, std::vector<double> slots = {0, 1, 2, 3, 4}) {
  std::ranges::transform(slots, slots.begin(), [=](double slot) { return slot * step; });
  return Pointwise(DoubleNear(1e-7), slots);
}

class Ptw : public FormatTest {
 protected:
  static FieldWriter mainHeader(int width, int height, int frames, int extraWords = 0) {
    const int words = width * height + extraWords;
    FieldWriter header{std::string(501, '\0')};
    header.text(0, "CED").u32(11, 501).u32(15, 200).u32(19, 100 + words).u32(23, words).u32(27, frames);
    return header.u16(377, width).u16(379, height).f32(403, 0.012345);
  }

  /// The third frame is the first after midnight.
  static std::string film(int stepInMicroseconds = 12345, int extraWords = 0) {
    std::string content = mainHeader(cubeWidth, cubeHeight, cubeFrames, extraWords).bytes;
    for (int frame = 0; frame < cubeFrames; ++frame) {
      constexpr std::int64_t day = 86'400'000'000;
      const std::int64_t time = (day + 7 + (frame - 2) * stepInMicroseconds) % day;
      const std::int64_t seconds = time / 1'000'000;
      FieldWriter header{std::string(200 + 2 * extraWords, 'M')};
      header.u8(80, seconds / 60 % 60)
          .u8(81, seconds / 3600)
          .u8(82, time / 10'000 % 100)
          .u8(83, seconds % 60);
      content += header.u8(160, time / 1000 % 10).u16(161, time % 1000).bytes + cubeFrameBytes(frame);
    }
    return content;
  }

  SequencePtr opened(const std::string& content) const {
    put(content);
    EXPECT_TRUE(isPtw(file, content));
    return openPtw(file, {});
  }
};

TEST_F(Ptw, GivesCountsAndTimesThatPassMidnight) {
  const SequencePtr sequence = opened(film());
  expectCube(sequence);
  EXPECT_EQ(sequence->info().dimension, Dimension::counts);
  EXPECT_THAT(sequence->info().times, areSpacedBy(0.012345));
  EXPECT_THAT(sequence->info().warnings, IsEmpty());
}

TEST_F(Ptw, StampsWinOverTheHeadersPeriod) {
  const SequenceInfo info = opened(film(40'000))->info();
  EXPECT_THAT(info.times, areSpacedBy(0.04));
  EXPECT_THAT(info.warnings, warnsOf("states 81 Hz, but its time stamps give 25 Hz"));
}

TEST_F(Ptw, FewerOrMoreFramesThanAnnouncedAreReported) {
  const SequencePtr cut = opened(film().substr(0, film().size() - 1));
  expectCube(cut, 4);
  EXPECT_THAT(cut->info().warnings, warnsOf("first 4 of its 5"));
  EXPECT_THAT(opened(FieldWriter{film()}.u32(27, 3).bytes)->info().warnings, warnsOf("more than 3 frames"));
}

TEST_F(Ptw, AnExtraRowIsNoPixelsAndAnyOtherSurplusIsRefused) {
  const SequencePtr sequence = opened(film(12345, cubeWidth));
  expectCube(sequence);
  EXPECT_THAT(sequence->info().warnings, warnsOf("a row too many"));
  EXPECT_THAT([&] { opened(film(12345, 5)); }, isRefusedWith("383 words to a frame"));
}

TEST_F(Ptw, FramesMayLiePastFourGigabytesAndLackStamps) {
  put(mainHeader(2048, 1024, 1100).bytes);
  resize_file(file, 501 + 1100 * (200 + (4ULL << 20)) - 2);
  std::ofstream(file, std::ios::app) << bytesOf<std::uint16_t>({4321});
  const SequencePtr sequence = openPtw(file, {});
  EXPECT_EQ(frameOf(*sequence, 1099).back(), 4321);
  EXPECT_THAT(sequence->info().warnings, warnsOf("has no time stamps"));
}

class Sfmov : public FormatTest {
 protected:
  /// Of a key that is given twice, the first counts.
  SequencePtr opened(const std::string& lines,
                     const std::string& data = bytesOf(cube<std::uint16_t>())) const {
    put("HdSize auto\r\n" + lines +
        "Group DATA\r\nxPixls 21\r\nyPixls 18\r\nNumDPs 5\r\nBytOrd LH\r\nDaType UInt16\r\nDATA\r\n" + data);
    EXPECT_TRUE(isSfmov(file, contentOf(file)));
    return openSfmov(file, {});
  }
};

TEST_F(Sfmov, TheRateComesFromTheNamedFileOrOneRenamedWithTheFilm) {
  EXPECT_THAT(opened("")->info().times, IsEmpty());
  EXPECT_THAT(opened("")->info().warnings, warnsOf("No .inc file"));
  folder.write("prüf shot.inc", "HdSize auto\nFRate_0 50\nDATA\n");
  folder.write("run 1.inc", "HdSize auto\r\nFRate_0 125\r\nDATA\r\n");
  EXPECT_THAT(opened("Include gone.inc\r\n")->info().times, areSpacedBy(0.02));
  const SequencePtr sequence = opened("Include C:\\films\\run 1.inc\r\nDaUnit K\r\n");
  expectCube(sequence);
  EXPECT_EQ(sequence->info().dimension, Dimension::counts);
  EXPECT_THAT(sequence->info().times, areSpacedBy(0.008));
  EXPECT_FALSE(isSfmov(folder / "run 1.inc", "HdSize auto"));
}

TEST_F(Sfmov, RealsAreTemperaturesOnlyIfItSaysSo) {
  const std::string data = bytesOf(cube<float>(), std::endian::big);
  expectCube(opened("DaType Flt32\r\nBytOrd HL\r\n", data));
  EXPECT_FLOAT_EQ(frameOf(*opened("DaType Flt32\r\nBytOrd HL\r\nDaUnit C\r\n", data), 0)[1], 276.15);
}

TEST_F(Sfmov, AShortLastFrameIsLeftOut) {
  const SequencePtr sequence = opened("NumDPs 6\r\nFRate_0 50\r\n", bytesOf(cube<std::uint16_t>()) + "part");
  expectCube(sequence);
  EXPECT_THAT(sequence->info().warnings, warnsOf("first 5 of its 6"));
}

TEST_F(Sfmov, WhatWouldBeAGuessIsRefused) {
  EXPECT_THAT([&] { opened("Multi True\r\n"); }, isRefusedWith("a header for each frame"));
  EXPECT_THAT([&] { opened("BytOrd VX\r\n"); }, isRefusedWith("BytOrd \"VX\""));
  EXPECT_THAT([&] { opened("xPixls -3\r\n"); }, isRefusedWith("xPixls"));
}

class Irb : public FormatTest {
 protected:
  /// Its table is coldest + i * i / 64.
  static FieldWriter image(double coldest, double seconds) {
    FieldWriter block;
    block.u16(0, 2).u16(4, 3).u16(6, 1).f32(24, 1).set(1624, 45000 + seconds / 86400);
    for (int i = 0; i < 256; ++i) {
      block.f32(60 + 4 * i, coldest + i * i / 64.0);
    }
    return block.text(1728, bytesOf<std::uint16_t>({0x0800, 0x1040, 0xFF80}));
  }

  /// The directory lists the last image first.
  SequencePtr opened(const std::vector<FieldWriter>& images, const std::string& tail = "") const {
    FieldWriter content{"\xFFIRB"};
    content.u32(25, 70).u32(29, 4).u8(70 + 4 * 32, 0);
    for (int index = 0; index < std::ssize(images); ++index) {
      const int entry = 70 + 32 * (3 - index);
      const std::string& block = images[index].bytes;
      const std::int64_t offset = std::ssize(content.bytes) + index;
      content.u32(entry, 1)
          .u32(entry + 8, index + 1)
          .u32(entry + 12, offset)
          .u32(entry + 16, std::ssize(block));
      content.text(offset, block);
    }
    put(content.bytes + tail);
    EXPECT_TRUE(isIrb(file, content.bytes));
    return openIrb(file, {});
  }
};

TEST_F(Irb, EachImageHasItsOwnTableAndTime) {
  const SequencePtr sequence = opened({image(200, 0), image(250, 0.125)});
  constexpr float between = 4 + 33 / 256.0;
  constexpr float beyond = (255 * 255 + 509 / 2.0) / 64;
  EXPECT_THAT(allOf(*sequence), Pointwise(::testing::FloatEq(), {201.0F, 200 + between, 200 + beyond, 251.0F,
                                                                 250 + between, 250 + beyond}));
  EXPECT_THAT(sequence->info().times, Pointwise(DoubleNear(1e-6), {0.0, 0.125}));
  EXPECT_THAT(sequence->info().warnings, IsEmpty());
}

TEST_F(Irb, NoFrameIsLostWithoutAWord) {
  EXPECT_THAT(opened({image(200, 0)}, image(200, 1).bytes)->info().warnings, warnsOf("ends in 1734 bytes"));
  opened({image(200, 0), image(200, 1)});
  cutOff(1);
  EXPECT_THAT(openIrb(file, {})->info().warnings, warnsOf("first 1 of its 2"));
}

TEST_F(Irb, CompressedImagesUnpack) {
  const std::vector<float> plain = allOf(*opened({image(200, 0)}));
  const auto packed = [](int method, const std::string& payload) {
    FieldWriter block = image(200, 0).u16(2, method);
    block.bytes.resize(1728);
    return block.text(1728, payload);
  };
  const std::string runs("\x00\x40\x80\x01\x08\x01\x10\x01\xFF", 9);
  EXPECT_EQ(allOf(*opened({packed(1, runs)})), plain);
  EXPECT_THAT([&] { opened({packed(1, runs.substr(0, 7))})->stored(0); }, isRefusedWith("does not unpack"));
  // The steps +0x840 and -0x10C0 are coded as 4224 and 8577: 193 and 1984, then 196 and 193.
  constexpr std::uint64_t bits = (193ULL << 30 | 1984ULL << 19 | 196ULL << 11 | 193ULL) << 10;
  EXPECT_EQ(allOf(*opened({packed(
                2, bytesOf<std::uint16_t>({0x0800, bits >> 32, bits >> 16 & 0xFFFF, bits & 0xFFFF}))})),
            plain);
}

TEST_F(Irb, ChainedAndAppendedImagesFollowTheirCounter) {
  for (const bool appended : {false, true}) {
    FieldWriter content{"\xFFIRB"};
    content.u32(25, 64).u32(29, 2);
    for (int index = 0, directory = 64; index < 3; ++index) {
      const std::string block = image(200 + index, 0).u32(1632, 5000 + 100 * index).bytes;
      const int link = directory + 64 + static_cast<int>(block.size());
      content.u32(directory, 1).u32(directory + 12, directory + 64).u32(directory + 16, std::ssize(block));
      content.u32(directory + 32, 4)
          .u32(directory + 44, link)
          .u32(directory + 48, 64)
          .text(directory + 64, block);
      directory = link;
      if (appended) {
        content.text(link, "\xFFIRB").u32(link + 25, 64).u32(link + 29, 4);
        content.u32(link + 64, 1).u32(link + 76, 192).u32(link + 80, std::ssize(block));
        content.u32(link + 96, 3).u32(link + 108, 1920).u32(link + 112, 6).text(link + 1920, "[text]");
        directory += 1926;
      }
    }
    put(content.bytes);
    const SequencePtr sequence = openIrb(file, {});
    EXPECT_THAT(sequence->info().times, Pointwise(DoubleNear(1e-6), {0.0, 0.1, 0.2}));
    EXPECT_EQ(frameOf(*sequence, 2)[0], 203);
    EXPECT_THAT(sequence->info().warnings, IsEmpty());
  }
}

TEST_F(Irb, WhatIsNotKnownIsSaid) {
  EXPECT_THAT([&] { opened({image(200, 0).u16(2, 3)}); }, isRefusedWith("compressed IRB file (method 3)"));
  EXPECT_THAT([&] { opened({image(200, 0).u16(4, 4)}); }, isRefusedWith("1734 bytes to an image"));
  EXPECT_THAT(opened({image(200, 0).f32(24, 0.9)})->info().warnings, warnsOf("emissivity of 0.9"));
}

/// Frames of 40 x 2 pixels, all -counter, at 50 Hz.
class Ravi : public FormatTest {
 protected:
  static std::string chunk(const std::string& name, const std::string& body) {
    return FieldWriter{name}.u32(4, std::ssize(body)).bytes + body + std::string(body.size() % 2, '\0');
  }

  static std::string frames(const std::vector<int>& counters) {
    std::string chunks;
    for (const int counter : counters) {
      FieldWriter frame;
      frame.u16(8, 40).u16(10, 2).u32(72, counter).text(80, bytesOf(std::vector<std::int16_t>(80, -counter)));
      chunks += chunk("00db", frame.bytes) + chunk("JUNK", std::string(counter, 'J'));
    }
    return chunk("LIST", "movi" + chunks);
  }

  static std::string film(const std::string& movie, int announced, const std::string& meta = "META") {
    const std::string stream =
        chunk("strh", FieldWriter{"vidsYUY2"}.u32(20, 2).u32(24, 100).u32(32, announced).bytes) +
        chunk("strf", FieldWriter{}.u32(4, 40).u32(8, 3).u16(14, 16).bytes) +
        chunk("indx", std::string(5000, '\0'));
    return chunk("RIFF", "AVI " + chunk("LIST", "hdrl" + chunk("LIST", "strl" + stream)) +
                             chunk("LIST", "INFO" + chunk(meta, "(40,2,16,200000),")) + movie);
  }

  SequencePtr opened(const std::string& content) const {
    put(content);
    EXPECT_TRUE(isRavi(file, content.substr(0, 4096)));
    return openRavi(file, {});
  }
};

TEST_F(Ravi, GivesSignedCountsWithoutTheRowOfMetadata) {
  const SequencePtr sequence = opened(film(frames({1, 2, 3, 4, 5}), 5));
  EXPECT_EQ(frameOf(*sequence, 4), std::vector<float>(80, -5));
  EXPECT_EQ(sequence->info().dimension, Dimension::counts);
  EXPECT_THAT(sequence->info().times, areSpacedBy(0.02));
  EXPECT_THAT(sequence->info().warnings, IsEmpty());
}

TEST_F(Ravi, TheCamerasCounterShowsDroppedFrames) {
  const SequenceInfo info = opened(film(frames({1, 2, 3, 6, 7}), 5))->info();
  EXPECT_THAT(info.times, areSpacedBy(0.02, {0, 1, 2, 5, 6}));
  EXPECT_THAT(info.warnings, warnsOf("2 dropped frames"));
  EXPECT_THAT(opened(film(frames({4, 8, 12}), 3))->info().warnings, warnsOf("one in 4"));
}

TEST_F(Ravi, GoesOnInAvixPartsPastFourGigabytes) {
  std::ofstream stream(file, std::ios::binary);
  stream << film(frames({1}), 1);
  for (const int counter : {2, 3}) {
    stream << FieldWriter{"JUNK"}.u32(4, 3LL << 30).bytes;
    stream.seekp(3LL << 30, std::ios::cur) << chunk("RIFF", "AVIX" + frames({counter}));
  }
  stream.close();
  EXPECT_EQ(frameOf(*openRavi(file, {}), 2), std::vector<float>(80, -3));
}

TEST_F(Ravi, AShortLastFrameIsLeftOutWhetherAnnouncedOrNot) {
  for (const int announced : {3, 0}) {
    const std::string content = film(frames({1, 2, 3}), announced);
    const SequenceInfo info = opened(content.substr(0, content.size() - 20))->info();
    EXPECT_EQ(info.frames, 2);
    EXPECT_THAT(info.warnings, warnsOf(announced == 3 ? "first 2 of its 3" : "more than 2 frames"));
  }
}

TEST_F(Ravi, AnotherAviIsLeftToOtherReaders) {
  put(film(frames({1}), 1, "ISFT"));
  EXPECT_FALSE(isRavi(file, contentOf(file)));
}

}  // namespace
}  // namespace heatwake::testing
