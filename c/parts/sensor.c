// SPDX-License-Identifier: MIT OR Apache-2.0
/* A camera: its clock and its registers. */

#define OV7660_MVFP 0x1eu
#define OV7660_BBIAS 0x27u
#define OV7660_GBBIAS 0x28u
#define OV7660_RBIAS 0x2cu
#define OV7660_GSP1 0x6cu
#define OV7660_GST1 0x7cu
#define OV7670_BRIGHT 0x55u
#define OV7670_CONTRAS 0x56u
#define OV7660_MOST_DIVIDER 64u
#define OV7660_MIRROR 0x20u
#define OV7660_FLIP 0x10u
#define OV7660_BIAS_SUBTRACTS 0x80u

static const struct sensor *sensor_of(const struct lartvio *dev)
{
	return sensors[dev->features.source];
}

static bool drives_sensor(const struct lartvio *dev)
{
	return sensor_of(dev) && !dev->bus.host_drives_source;
}

/* An even division, for the duty cycle: the slowest from the nominal clock up, if one is allowed. */
static uint32_t sensor_divisor(const struct lartvio *dev)
{
	uint32_t hz = dev->bus.clock_hz;

	return 2 * greatest(hz / (2 * OV7660_HZ), divide_up(hz, 2 * OV7660_MAX_HZ));
}

static uint32_t sensor_hz(const struct lartvio *dev)
{
	return dev->bus.clock_hz / sensor_divisor(dev);
}

uint32_t lartvio_sensor_clock_hz(const struct lartvio *dev)
{
	return sensor_of(dev) ? sensor_hz(dev) : 0;
}

/* Above the nominal clock, idle lines keep the rate down. */
static uint32_t sensor_lines(const struct lartvio *dev, struct lartvio_size raster)
{
	return greatest(sensor_hz(dev) / (LARTVIO_CAMERA_RATE * raster.width), raster.height);
}

static uint32_t sensor_wire(const struct lartvio_capture_format *format)
{
	bool is_own = format->format == LARTVIO_FORMAT_SBGGR8 ||
		      (format->format == LARTVIO_FORMAT_RGB565 && !format->sensor.always_yuv);

	return is_own ? format->format : LARTVIO_FORMAT_YUYV;
}

static void write_sensor_clock(struct lartvio *dev)
{
	poke(dev, LARTVIO_CAMERA_CLOCK, least(0x10000 / sensor_divisor(dev), MOST(XCLK_STEP)));
}
