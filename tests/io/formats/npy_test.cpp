#include "heatwake/io/formats/npy.h"

#include <cmath>
#include <fstream>

#include "recordings.h"

namespace heatwake::testing {
namespace {

class Npy : public FormatTest {
 protected:
  void save(std::string_view type, std::string_view shape, const std::string& data, bool fortran = false,
            char version = 1) {
    const std::string header = fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': ({}), }}\n", type,
                                           fortran ? "True" : "False", shape);
    const std::string length = bytesOf<std::uint64_t>({header.size()}).substr(0, version == 1 ? 2 : 4);
    put(std::string("\x93NUMPY") + version + '\0' + length + header + data);
  }

  template <class Sample>
  void expectType(const std::string& type, SampleType stored) {
    SCOPED_TRACE(type);
    for (const std::endian order : {std::endian::little, std::endian::big}) {
      save((order == std::endian::big ? ">" : "<") + type, "5, 18, 21", bytesOf(cube<Sample>(), order));
      expectCube(open());
      EXPECT_EQ(open()->info().storedType, stored);
    }
  }

  SequencePtr open(const heatwake::Setup& setup = {}) { return openNpy(file, setup); }
};

TEST_F(Npy, ReadsEveryTypeInEitherByteOrder) {
  expectType<std::uint8_t>("u1", SampleType::uint8);
  expectType<std::int8_t>("i1", SampleType::int8);
  expectType<std::uint16_t>("u2", SampleType::uint16);
  expectType<std::int16_t>("i2", SampleType::int16);
  expectType<std::uint32_t>("u4", SampleType::uint32);
  expectType<std::int32_t>("i4", SampleType::int32);
  expectType<std::uint64_t>("u8", SampleType::float64);
  expectType<std::int64_t>("i8", SampleType::float64);
  expectType<float>("f4", SampleType::float32);
  expectType<double>("f8", SampleType::float64);
}

TEST_F(Npy, WidensHalfPrecision) {
  save("<f2", "2, 2", bytesOf<std::uint16_t>({0x3c00, 0xc100, 0x0001, 0x7c00}));
  EXPECT_THAT(allOf(*open()), ::testing::ElementsAre(1, -2.5, std::ldexp(1, -24), INFINITY));
}

TEST_F(Npy, ReadsEveryHeaderVersionAsCountsWithoutTimes) {
  for (const char version : {1, 2, 3}) {
    save("<u2", "5L, 18L, 21L", bytesOf(cube<std::uint16_t>()), false, version);
    EXPECT_TRUE(isNpy(file, contentOf(file)));
    expectCube(open());
    EXPECT_EQ(open()->info().dimension, Dimension::counts);
    EXPECT_TRUE(open()->info().times.empty());
  }
}

TEST_F(Npy, ReadsEitherIndexOrderWithTimeAtEitherEnd) {
  save("<u2", "5, 18, 21", bytesOf(cube<std::uint16_t>("xyt")), true);
  expectCube(open());
  save("<u2", "18, 21, 5", bytesOf(cube<std::uint16_t>("yxt")));
  expectCube(open(withTime(TimeAxis::last)));
  save("<u2", "18, 21, 5", bytesOf(cube<std::uint16_t>("txy")), true);
  expectCube(open(withTime(TimeAxis::last)));
}

TEST_F(Npy, TakesAnImageAsOneFrameAndDropsASingleChannel) {
  save("<f4", "18, 21", bytesOf(cube<float>("tyx", 1)));
  expectCube(open(), 1);
  save("<f4", "5, 18, 21, 1", bytesOf(cube<float>()));
  expectCube(open());
}

TEST_F(Npy, AsksForTheTimeAxisWhenTheShapeSpeaksAgainstTheConvention) {
  for (const char* shape : {"120, 160, 100", "40, 40, 400"}) {
    save("|u1", shape, std::string(std::size_t{120} * 160 * 100, 'a'));
    EXPECT_THAT([&] { open(); }, isRefusedWith("--set input.time_axis=last"));
  }
  EXPECT_EQ(open(withTime(TimeAxis::first))->info().frames, 40);
  EXPECT_EQ(open(withTime(TimeAxis::last))->info().frames, 400);
}

TEST_F(Npy, HandsOutPlainFramesWithoutCopyingEvenAfterItIsClosed) {
  save("<u2", "5, 18, 21", bytesOf(cube<std::uint16_t>()));
  SequencePtr sequence = open();
  const StoredFrame first = sequence->stored(0);
  EXPECT_EQ(sequence->stored(3).bytes.data(), first.bytes.data() + 3 * first.bytes.size());
  EXPECT_THROW(sequence->stored(5), std::out_of_range);
  sequence.reset();
  EXPECT_EQ(std::to_integer<int>(first.bytes[2]), cubeValue(0, 0, 1));
}

TEST_F(Npy, KeepsTheWholeFramesOfACutFile) {
  save("<u2", "5, 18, 21", bytesOf(cube<std::uint16_t>()));
  cutOff(1);
  expectCube(open(), 4);
  EXPECT_THAT(open()->info().warnings, warnsOf("first 4 of its 5 frames"));
}

TEST_F(Npy, RefusesACutThatTakesPixelsFromEveryFrame) {
  save("<u2", "18, 21, 5", bytesOf(cube<std::uint16_t>("yxt")));
  cutOff(20);
  EXPECT_THAT([&] { open(withTime(TimeAxis::last)); }, isRefusedWith("not one of them is whole"));
}

TEST_F(Npy, NoticesAFileThatShrinksWhileOpen) {
  save("<u2", "5, 18, 21", bytesOf(cube<std::uint16_t>()));
  const SequencePtr sequence = open();
  resize_file(file, 0);
  EXPECT_THAT([&] { sequence->stored(4); }, isRefusedWith("became shorter"));
}

TEST_F(Npy, AFileThatIsRewrittenWhileOpenGivesAnErrorAndNoCrash) {
  save("<u2", "5, 18, 21", bytesOf(cube<std::uint16_t>()));
  const SequencePtr rewritten = open();
  last_write_time(file, last_write_time(file) + std::chrono::seconds(1));
  EXPECT_THAT([&] { rewritten->stored(0); }, isRefusedWith("was written to while it was open"));

  const SequencePtr emptied = open();
  const StoredFrame inHand = emptied->stored(4);
  resize_file(file, 0);
  EXPECT_EQ(inHand.bytes.back(), std::byte{0});
  EXPECT_THAT([&] { emptied->stored(0); }, isRefusedWith("became shorter"));
}

TEST_F(Npy, ReachesFramesPastFourGigabytes) {
  save("|u1", "5000, 1024, 1024", "");
  resize_file(file, file_size(file) + (std::uint64_t{5000} << 20) - 1);  // sparse
  std::ofstream(file, std::ios::app) << 'z';
  EXPECT_EQ(frameOf(*open(), 4999).back(), 'z');
}

TEST_F(Npy, RefusesWhatIsNoRecordingAndNamesTheFile) {
  const std::vector<std::array<std::string, 3>> cases = {{"<c8", "5, 18, 21", "type \"<c8\""},
                                                         {"|O", "5, 18, 21", "type \"|O\""},
                                                         {"<u2", "100,", "1-D array"},
                                                         {"<u2", "5, 18, 21, 3", "4-D array"},
                                                         {"<u2", "0, 18, 21", "is empty"},
                                                         {"<u2", "5, -18, 21", "not made of sizes"},
                                                         {"<u2", "5, 4294967296, 4294967296", "limit"},
                                                         {"<f8", "9000000, 8000, 8000", "not one of them"}};
  for (const auto& item : cases) {
    save(item[0], item[1], std::string(100, 'a'));
    EXPECT_THAT([&] { open(); }, ::testing::AllOf(isRefusedWith(item[2]), isRefusedWith(file.string())));
  }
}

}  // namespace
}  // namespace heatwake::testing
