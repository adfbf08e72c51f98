// SPDX-License-Identifier: MIT OR Apache-2.0
/* The OV7660 camera: its clock, its mode, its controls and the user's own table. */

#define OV7660_PID 0x0au
#define OV7660_VER 0x0bu
#define OV7660_CLKRC 0x11u
#define OV7660_COM7 0x12u
#define OV7660_COM10 0x15u
#define OV7660_MVFP 0x1eu
#define OV7660_BBIAS 0x27u
#define OV7660_GBBIAS 0x28u
#define OV7660_RBIAS 0x2cu
#define OV7660_COM15 0x40u
#define OV7660_MTX1 0x4fu
#define OV7660_GSP1 0x6cu
#define OV7660_GST1 0x7cu
#define OV7660_DM_LNL 0x92u
#define OV7660_DM_LNH 0x93u
#define OV7660_FULL_SPEED 0x80u
#define OV7660_MOST_DIVIDER 64u
#define OV7660_HREF_LOW 0x08u
#define OV7660_VSYNC_LOW 0x02u
/* COM15's full range, which the port expects; its choice among the RGB formats; and that of RGB565. */
#define OV7660_FULL_RANGE 0xc0u
#define OV7660_RGB_BITS 0x30u
#define OV7660_RGB565 0x10u
#define OV7660_MIRROR 0x20u
#define OV7660_FLIP 0x10u
#define OV7660_BIAS_SUBTRACTS 0x80u
#define OV7660_RATE 30u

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

/* Above the nominal clock, idle lines keep the rate down. */
static uint32_t sensor_lines(const struct lartvio *dev, struct lartvio_size raster)
{
	return greatest(sensor_hz(dev) / (OV7660_RATE * raster.width), raster.height);
}

static uint32_t sensor_wire(const struct lartvio_capture_format *format)
{
	bool is_own = format->format == LARTVIO_FORMAT_SBGGR8 ||
		      (format->format == LARTVIO_FORMAT_RGB565 && !format->sensor.always_yuv);

	return is_own ? format->format : LARTVIO_FORMAT_YUYV;
}

static enum lartvio_error sensor_answer(struct lartvio *dev, bool answered)
{
	return answered ? LARTVIO_OK : fail(dev, LARTVIO_E_CHIP, "the OV7660 does not answer on I2C");
}

static enum lartvio_error sensor_write(struct lartvio *dev, uint32_t index, uint32_t value)
{
	const uint8_t bytes[] = { (uint8_t)index, (uint8_t)value };

	return sensor_answer(dev, chip_write(dev, OV7660_ADDRESS, bytes, sizeof(bytes)));
}

static void write_sensor_clock(struct lartvio *dev)
{
	poke(dev, LARTVIO_CAMERA_CLOCK, least(0x10000 / sensor_divisor(dev), MOST(XCLK_STEP)));
}

static enum lartvio_error start_sensor(struct lartvio *dev)
{
	uint8_t high = 0, low = 0;

	TRY(sensor_answer(dev, chip_read(dev, OV7660_ADDRESS, OV7660_PID, &high) &&
			       chip_read(dev, OV7660_ADDRESS, OV7660_VER, &low)));
	if ((high << 8 | low) != OV7660_ID)
		return fail(dev, LARTVIO_E_CHIP, "the chip at the OV7660's I2C address has another ID");
	TRY(sensor_answer(dev, play_script(dev, OV7660_ADDRESS, ov7660_reset)));
	pause_us(dev, OV7660_RESET_US);
	return LARTVIO_OK;
}

/* The corners of its gamma curve: their light, and the levels that they usually give. */
static const int16_t curve_lights[] = {
	4, 8, 16, 32, 40, 48, 56, 64, 72, 80, 96, 112, 144, 176, 208, 256
};
static const int16_t curve_levels[] = {
	15, 30, 60, 88, 99, 110, 119, 128, 135, 143, 156, 169, 192, 212, 230, 256
};

/* It has no contrast register, so its gamma curve is stretched about mid-grey. */
static enum lartvio_error write_sensor_curve(struct lartvio *dev, int32_t contrast)
{
	int32_t from = 0, before = 0;
	uint32_t n;

	for (n = 0; n < COUNT_OF(curve_lights); n++) {
		int32_t output = bounded(128 + (curve_levels[n] - 128) * contrast / 64, 0, 256);

		/* Slopes are in 64ths. The last corner has only its slope. */
		TRY(sensor_write(dev, OV7660_GSP1 + n,
				 least((uint32_t)(64 * (output - before) / (curve_lights[n] - from)), 255)));
		if (n + 1 < COUNT_OF(curve_lights))
			TRY(sensor_write(dev, OV7660_GST1 + n, least((uint32_t)output, 255)));
		from = curve_lights[n];
		before = output;
	}
	return LARTVIO_OK;
}

static enum lartvio_error write_sensor_controls(struct lartvio *dev)
{
	const uint8_t *matrix = ov7660_matrices[sensor_wire(&dev->capture_plan.format) == LARTVIO_FORMAT_RGB565];
	const struct lartvio_sensor_controls *controls = &dev->sensor_controls;
	int32_t brightness = bounded(controls->brightness, -127, 127);
	uint32_t bias = brightness < 0 ? OV7660_BIAS_SUBTRACTS | (uint32_t)-brightness :
					 (uint32_t)brightness;
	uint32_t saturation = least(controls->saturation, 127), n;

	TRY(sensor_write(dev, OV7660_MVFP,
			 OV7660_MIRROR * controls->mirror | OV7660_FLIP * controls->flip));
	TRY(sensor_write(dev, OV7660_BBIAS, bias));
	TRY(sensor_write(dev, OV7660_GBBIAS, bias));
	TRY(sensor_write(dev, OV7660_RBIAS, bias));
	/* A factor that clipped would turn the hues. The signs are the mode's. */
	for (n = 0; n < COUNT_OF(ov7660_matrices[0]); n++)
		saturation = least(saturation, 255 * 64 / greatest(matrix[n], 1));
	for (n = 0; n < COUNT_OF(ov7660_matrices[0]); n++)
		TRY(sensor_write(dev, OV7660_MTX1 + n, (matrix[n] * saturation + 32) / 64));
	return write_sensor_curve(dev, (int32_t)least(controls->contrast, 127));
}

/* The user's table has the last word, except on the bits that the core's settings must match. */
static enum lartvio_error tell_sensor(struct lartvio *dev)
{
	const struct lartvio_capture_format *format = &dev->capture_plan.format;
	uint32_t wire = sensor_wire(format);
	uint32_t kind = wire == LARTVIO_FORMAT_SBGGR8 ? 2 : wire == LARTVIO_FORMAT_RGB565;
	struct lartvio_size raster = ov7660_rasters[format->sensor.resolution];
	uint32_t idle = sensor_lines(dev, raster) - raster.height;
	uint32_t polarity = OV7660_HREF_LOW * format->sensor.href_low |
			    OV7660_VSYNC_LOW * format->sensor.vsync_low;
	size_t n;

	TRY(sensor_answer(dev, play_script(dev, OV7660_ADDRESS,
					   ov7660_modes[3 * format->sensor.resolution + kind])));
	TRY(sensor_write(dev, OV7660_CLKRC, OV7660_FULL_SPEED | (greatest(format->sensor.divider, 1) - 1)));
	TRY(sensor_write(dev, OV7660_COM10, polarity));
	TRY(sensor_write(dev, OV7660_DM_LNL, idle));
	TRY(sensor_write(dev, OV7660_DM_LNH, idle >> 8));
	if (dev->has_sensor_controls)
		TRY(write_sensor_controls(dev));
	for (n = 0; n < dev->sensor_writes; n++) {
		uint32_t index = dev->sensor_table[2 * n], value = dev->sensor_table[2 * n + 1];

		if (index == OV7660_COM10)
			value = (value & ~(OV7660_HREF_LOW | OV7660_VSYNC_LOW)) | polarity;
		if (index == OV7660_COM15)
			value = (value & ~OV7660_RGB_BITS) | OV7660_FULL_RANGE | (kind == 1 ? OV7660_RGB565 : 0);
		if (index != OV7660_COM7)
			TRY(sensor_write(dev, index, value));
	}
	return LARTVIO_OK;
}
