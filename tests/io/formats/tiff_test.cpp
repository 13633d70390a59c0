#include "heatwake/io/formats/tiff.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include <tiffio.h>

#include "heatwake/io/formats/tiff/writer.h"
#include "recordings.h"

namespace heatwake::testing {
namespace {

struct TiffStyle {
  const char* mode = "w";
  int compression = COMPRESSION_NONE;
  int rowsPerStrip = cubeHeight;  ///< 0 for tiles of 16 x 16
  const char* description = nullptr;
  std::function<void(TIFF*, int page)> adjust;
};

class Tiff : public FormatTest {
 protected:
  template <class Sample = std::uint16_t>
  void save(const TiffStyle& style) {
    const std::vector<Sample> samples = cube<Sample>();
    const int integer = std::is_signed_v<Sample> ? SAMPLEFORMAT_INT : SAMPLEFORMAT_UINT;
    TIFF* tiff = TIFFOpen(file.c_str(), style.mode);
    for (int page = 0; page < cubeFrames; ++page) {
      describe(tiff, 8 * sizeof(Sample));
      TIFFSetField(tiff, TIFFTAG_SAMPLEFORMAT, std::is_integral_v<Sample> ? integer : SAMPLEFORMAT_IEEEFP);
      TIFFSetField(tiff, TIFFTAG_COMPRESSION, style.compression);
      if (style.description != nullptr && page == 0) {
        TIFFSetField(tiff, TIFFTAG_IMAGEDESCRIPTION, style.description);
      }
      if (style.adjust) {
        style.adjust(tiff, page);
      }
      writeBlocks(tiff, style.rowsPerStrip,
                  std::as_bytes(std::span(samples).subspan(page * cubePixels, cubePixels)));
      TIFFWriteDirectory(tiff);
    }
    TIFFClose(tiff);
  }

  static void describe(TIFF* tiff, int bits) {
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, cubeWidth);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, cubeHeight);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, bits);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
    TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  }

  static void writeBlocks(TIFF* tiff, int rowsPerStrip, std::span<const std::byte> frame) {
    const std::size_t bytes = frame.size() / cubePixels;
    const bool tiled = rowsPerStrip == 0;
    const int width = tiled ? 16 : cubeWidth;
    const int height = tiled ? 16 : rowsPerStrip;
    TIFFSetField(tiff, tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, height);
    if (tiled) {
      TIFFSetField(tiff, TIFFTAG_TILEWIDTH, width);
    }
    int index = 0;
    for (int top = 0; top < cubeHeight; top += height) {
      const int rows = std::min(height, cubeHeight - top);
      for (int left = 0; left < cubeWidth; left += width) {
        std::vector<std::byte> block(bytes * width * (tiled ? height : rows));
        for (int row = 0; row < rows; ++row) {
          std::memcpy(&block[row * width * bytes], &frame[((top + row) * cubeWidth + left) * bytes],
                      std::min(width, cubeWidth - left) * bytes);
        }
        (tiled ? TIFFWriteEncodedTile : TIFFWriteEncodedStrip)(tiff, index++, block.data(),
                                                               std::ssize(block));
      }
    }
  }

  void saveWithResolution(int unit, double alongX, double alongY, const char* description = nullptr) {
    save({.description = description, .adjust = [&](TIFF* tiff, int) {
            TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT, unit);
            TIFFSetField(tiff, TIFFTAG_XRESOLUTION, alongX);
            TIFFSetField(tiff, TIFFTAG_YRESOLUTION, alongY);
          }});
  }

  std::uint64_t dataOffsetOfPage(int page) {
    TIFF* tiff = TIFFOpen(file.c_str(), "r");
    TIFFSetDirectory(tiff, page);
    const std::uint64_t offset = TIFFGetStrileOffset(tiff, 0);
    TIFFClose(tiff);
    return offset;
  }

  SequencePtr open() { return openTiff(file, {}); }
};

TEST_F(Tiff, ReadsStripsAndTilesPackedOrNotInEitherByteOrder) {
  for (const char* mode : {"wl", "wb", "wl8", "wb8"}) {
    for (const int compression :
         {COMPRESSION_NONE, COMPRESSION_LZW, COMPRESSION_ADOBE_DEFLATE, COMPRESSION_PACKBITS}) {
      for (const int rows : {cubeHeight, 4, 0}) {
        SCOPED_TRACE(fmt::format("{} {} {}", mode, compression, rows));
        save({mode, compression, rows});
        EXPECT_TRUE(isTiff(file, contentOf(file)));
        expectCube(open());
        EXPECT_TRUE(open()->info().warnings.empty());
      }
    }
  }
}

TEST_F(Tiff, KeepsTheSampleType) {
  const auto expectStored = [&](SampleType type) {
    expectCube(open());
    EXPECT_EQ(open()->info().storedType, type);
  };
  const TiffStyle style{"wb", COMPRESSION_LZW};
  save<std::int8_t>(style);
  expectStored(SampleType::int8);
  save<std::int16_t>(style);
  expectStored(SampleType::int16);
  save<std::uint32_t>(style);
  expectStored(SampleType::uint32);
  save<std::int64_t>(style);
  expectStored(SampleType::float64);
  save<float>(style);
  expectStored(SampleType::float32);
}

TEST_F(Tiff, UnpacksTwelveBitSamples) {
  TIFF* tiff = TIFFOpen(file.c_str(), "w");
  describe(tiff, 12);
  TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, 3);
  TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, 2);
  std::array<std::uint8_t, 10> rows = {0x12, 0x34, 0x56, 0x78, 0x90, 0xff, 0xf0, 0x00, 0x00, 0x10};
  TIFFWriteEncodedStrip(tiff, 0, rows.data(), rows.size());
  TIFFClose(tiff);
  EXPECT_THAT(allOf(*open()), ::testing::ElementsAre(0x123, 0x456, 0x789, 0xfff, 0, 1));
}

TEST_F(Tiff, TakesAPixelSizeOnlyFromAPhysicalResolution) {
  saveWithResolution(RESUNIT_CENTIMETER, 25, 25);
  EXPECT_DOUBLE_EQ(open()->info().pixelSize.value_or(0), 0.4e-3);
  saveWithResolution(RESUNIT_INCH, 254, 254);
  EXPECT_DOUBLE_EQ(open()->info().pixelSize.value_or(0), 0.1e-3);
  for (const auto& [unit, value] : std::vector<std::pair<int, double>>{{RESUNIT_INCH, 72},
                                                                       {RESUNIT_INCH, 300},
                                                                       {RESUNIT_INCH, 1},
                                                                       {RESUNIT_CENTIMETER, 37.8},
                                                                       {RESUNIT_NONE, 25}}) {
    saveWithResolution(unit, value, value);
    EXPECT_FALSE(open()->info().pixelSize) << value;
  }
  saveWithResolution(RESUNIT_CENTIMETER, 25, 50);
  EXPECT_FALSE(open()->info().pixelSize);
  EXPECT_THAT(open()->info().warnings, warnsOf("not square"));
}

TEST_F(Tiff, ReadsScaleIntervalAndCalibrationFromImageJ) {
  saveWithResolution(RESUNIT_NONE, 0.125, 0.125,
                     "ImageJ=1.54\nimages=5\nframes=5\nunit=\\u00B5m\nfinterval=250\ntunit=ms\nfps=7\n"
                     "cf=0\nc0=20\nc1=0.5\nvunit=\\u00B0C\n");
  const SequenceInfo info = open()->info();
  EXPECT_DOUBLE_EQ(info.pixelSize.value_or(0), 8e-6);
  EXPECT_THAT(info.times, ::testing::ElementsAre(0, 0.25, 0.5, 0.75, 1));
  EXPECT_EQ(info.dimension, Dimension::temperature);
  EXPECT_FLOAT_EQ(frameOf(*open(), 1)[0], 273.15 + 20 + 0.5 * 31);
}

TEST_F(Tiff, TakesNoTimesFromAPlaybackRate) {
  save({.description = "ImageJ=1.54\nimages=5\nslices=5\nfps=7\n"});
  EXPECT_TRUE(open()->info().times.empty());
}

TEST_F(Tiff, RefusesAStackWithMoreAxesThanTime) {
  for (const char* description :
       {"ImageJ=1.54\nimages=6\nchannels=2\nframes=3\n", R"({"shape": [3, 2, 18, 21]})"}) {
    save({.description = description});
    EXPECT_THAT([&] { open(); }, isRefusedWith("several channels or slices"));
  }
}

TEST_F(Tiff, ReadsAStackThatListsOnlyItsFirstPage) {
  const std::string description = std::string("ImageJ=1.54\nimages=5\n") + '\0';
  const auto tag = [](std::uint32_t name, std::uint32_t type, std::size_t count, std::size_t value) {
    return bytesOf<std::uint32_t>({name | type << 16, std::uint32_t(count), std::uint32_t(value)});
  };
  constexpr std::size_t afterTags = 8 + 2 + 7 * 12 + 4;
  put(std::string("II*\0\10\0\0\0\7\0", 10) + tag(256, 4, 1, cubeWidth) + tag(257, 4, 1, cubeHeight) +
      tag(258, 3, 1, 16) + tag(262, 3, 1, 1) + tag(270, 2, description.size(), afterTags) +
      tag(273, 4, 1, afterTags + description.size()) + tag(279, 4, 1, 2 * cubePixels) + std::string(4, '\0') +
      description + bytesOf(cube<std::uint16_t>()));
  expectCube(open());
  cutOff(3);
  expectCube(open(), 4);
}

TEST_F(Tiff, LeavesOutThumbnails) {
  save({.adjust = [](TIFF* tiff, int page) { TIFFSetField(tiff, TIFFTAG_SUBFILETYPE, page == 4 ? 1 : 0); }});
  expectCube(open(), 4);
}

TEST_F(Tiff, RefusesPagesThatDifferAndColour) {
  save({.adjust = [](TIFF* tiff, int page) { TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, page == 2 ? 20 : 21); }});
  EXPECT_THAT([&] { open(); }, isRefusedWith("page 1 is 21 x 18 uint16 and page 3 is 20 x 18 uint16"));
  save({.adjust = [](TIFF* tiff, int) {
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, 7);
    TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, 3);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB);
  }});
  EXPECT_THAT([&] { open(); }, isRefusedWith("a colour picture on page 1"));
}

TEST_F(Tiff, KeepsTheWholePagesOfACutFile) {
  for (const int compression : {COMPRESSION_NONE, COMPRESSION_ADOBE_DEFLATE}) {
    save({.compression = compression});
    resize_file(file, dataOffsetOfPage(3) + 10);
    expectCube(open(), 3);
    EXPECT_THAT(open()->info().warnings, warnsOf("cut short"));
  }
}

TEST_F(Tiff, NamesALaterFrameThatIsDamaged) {
  save({.compression = COMPRESSION_ADOBE_DEFLATE});
  spoil(dataOffsetOfPage(3) + 20, 4);
  const SequencePtr sequence = open();
  EXPECT_EQ(frameOf(*sequence, 4)[0], cubeValue(4, 0, 0));
  EXPECT_THAT([&] { sequence->stored(3); }, isRefusedWith("frame 3 does not decode"));
}

TEST_F(Tiff, WritesAMapWithItsUnitAndResolution) {
  Image image(3, 2, 1.5F);
  image(2, 1) = noPixel;
  writeTiffMap(file, image, "mm", 0.4e-3);
  const std::vector<float> pixels = allOf(*open());
  EXPECT_EQ(std::ranges::count(pixels, 1.5F), 5);
  EXPECT_TRUE(std::isnan(pixels.back()));
  EXPECT_EQ(open()->info().details.at("stored unit"), "mm");

  TIFF* tiff = TIFFOpen(file.c_str(), "r");
  float resolution = 0;
  std::uint16_t unit = 0;
  TIFFGetField(tiff, TIFFTAG_XRESOLUTION, &resolution);
  TIFFGetField(tiff, TIFFTAG_RESOLUTIONUNIT, &unit);
  TIFFClose(tiff);
  EXPECT_EQ(resolution, 25);
  EXPECT_EQ(unit, RESUNIT_CENTIMETER);
}

TEST_F(Tiff, ReadsVersionOneOfOurDescriptionAndNoLaterOne) {
  save({.description = R"({"format":"heatwake-tiff","version":1,"frames":5,"unit":"K","pixel_size_m":0.0004,)"
                       R"("times_s":[0,1,2,4,8]})"});
  EXPECT_EQ(open()->info().dimension, Dimension::temperature);
  EXPECT_EQ(open()->info().pixelSize, 0.0004);
  EXPECT_THAT(open()->info().times, ::testing::ElementsAre(0, 1, 2, 4, 8));
  save({.description = R"({"format":"heatwake-tiff","version":2})"});
  EXPECT_THAT([&] { open(); }, isRefusedWith("newer heatwake"));
}

std::string omeWith(const std::string& pixels, const std::string& inside = "", int images = 1) {
  std::string xml = R"(<?xml version="1.0"?><OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06">)";
  for (int image = 0; image < images; ++image) {
    xml += fmt::format("<Image><Pixels {}>{}</Pixels></Image>", pixels, inside);
  }
  return xml + "</OME>";
}

TEST_F(Tiff, OmeGivesTheScaleAndTheTimes) {
  using ::testing::DoubleNear;
  save({.description =
            omeWith(R"(SizeT="5" PhysicalSizeX="400" TimeIncrement="20" TimeIncrementUnit="ms")").c_str()});
  expectCube(open());
  EXPECT_NEAR(*open()->info().pixelSize, 0.4e-3, 1e-12);
  EXPECT_NEAR(open()->info().times.back(), 0.08, 1e-12);

  std::string planes;
  for (const auto& [frame, time] : {std::pair{4, 1.5}, {0, 1.0}, {1, 1.1}, {2, 1.2}, {3, 1.3}}) {
    planes += fmt::format(R"(<Plane TheT="{}" DeltaT="{}"/>)", frame, time);
  }
  save({.description = omeWith(R"(SizeT="5" TimeIncrement="1")", planes).c_str()});
  EXPECT_THAT(open()->info().times, ::testing::Pointwise(DoubleNear(1e-9), {0.0, 0.1, 0.2, 0.3, 0.5}));
}

TEST_F(Tiff, OmeChannelsAndImagesAreNoSeriesInTime) {
  save({.description = omeWith(R"(SizeC="2" SizeT="3")").c_str()});
  EXPECT_THAT([&] { open(); }, isRefusedWith("several channels"));
  save({.description = omeWith(R"(SizeT="2")", "", 2).c_str()});
  EXPECT_THAT([&] { open(); }, isRefusedWith("2 separate images"));
}

TEST_F(Tiff, ImageJsCalibrationIsAppliedAsImageJWould) {
  const double x = cubeValue(0, 1, 1);
  for (const auto& [lines, value] : std::vector<std::pair<std::string, double>>{
           {"cf=0\nc0=100\nc1=-0.5\nvunit=Gray Value", 100 - 0.5 * x},
           {"cf=0\nc0=1\nc1=-1\nzeroclip=true\nvunit=x", 0},
           {"cf=2\nc0=1\nc1=2\nc2=3\nc3=4\nvunit=x", 1 + 2 * x + 3 * x * x + 4 * x * x * x},
           {"cf=4\nc0=2\nc1=0.1\nvunit=degC", 273.15 + 2 * std::exp(0.1 * x)},
           {"cf=5\nc0=2\nc1=0.5\nvunit=K", 2 * std::sqrt(x)},
           {"cf=6\nc0=2\nc1=3\nvunit=x", 2 * std::log(3 * x)},
           {"cf=0\nc0=100\nc1=2", x}}) {
    save({.description = ("ImageJ=1.53t\n" + lines).c_str()});
    EXPECT_FLOAT_EQ(frameOf(*open(), 0)[cubeWidth + 1], value) << lines;
  }
  save<float>({.description = "ImageJ=1.53t\ncf=0\nc0=100\nc1=2\nvunit=K"});
  expectCube(open());
  save<std::uint8_t>({.description = "ImageJ=1.53t\n8bitcolor=true"});
  EXPECT_THAT([&] { open(); }, isRefusedWith("indices of a colour picture"));
  saveWithResolution(RESUNIT_CENTIMETER, 25, 25, "ImageJ=1.53t\nunit=um");
  EXPECT_NEAR(*open()->info().pixelSize, 0.4e-3, 1e-9);
}

TEST_F(Tiff, ANoDataValueIsNoValueAndWhiteAsZeroIsSaid) {
  save({.adjust = [](TIFF* tiff, int) {
    static const TIFFFieldInfo noData{TIFFTAG_GDAL_NODATA, -1, -1, TIFF_ASCII,
                                      FIELD_CUSTOM,        1,  0,  const_cast<char*>("NoData")};
    TIFFMergeFieldInfo(tiff, &noData, 1);
    TIFFSetField(tiff, TIFFTAG_GDAL_NODATA, "3");
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISWHITE);
  }});
  EXPECT_THAT(std::vector({frameOf(*open(), 0)[1], frameOf(*open(), 0)[2]}),
              ::testing::ElementsAre(::testing::IsNan(), 6));
  EXPECT_THAT(open()->info().warnings, warnsOf("white"));
}

TEST_F(Tiff, PagesMayBeRowsOfCurves) {
  const std::vector<std::uint16_t> curves = cube<std::uint16_t>("yxt");
  TiffWriter writer(file, {cubeFrames, cubeWidth, cubeHeight}, SampleType::uint16, std::nullopt, "an array");
  for (int row = 0; row < cubeHeight; ++row) {
    writer.writePage(
        std::as_bytes(std::span(curves).subspan(row * cubeWidth * cubeFrames, cubeWidth * cubeFrames)));
  }
  writer.finish();
  expectCube(openTiff(file, withTime(TimeAxis::last)));
}

}  // namespace
}  // namespace heatwake::testing
