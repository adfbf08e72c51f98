// SPDX-License-Identifier: MIT OR Apache-2.0
/* What a camera is told: its mode, its controls and the user's own table. */

/* The OV7660 has no contrast register, so its gamma curve is stretched about mid-grey. */
static enum lartvio_error write_sensor_curve(struct lartvio *dev, int32_t contrast)
{
	int32_t from = 0, before = 0;
	uint32_t n;

	for (n = 0; n < COUNT_OF(curve_lights); n++) {
		int32_t output = bounded(128 + (curve_levels[n] - 128) * contrast / 64, 0, 256);

		/* Slopes are in 64ths. The last corner has only its slope. */
		TRY(source_write(dev, OV7660_GSP1 + n,
				 least((uint32_t)(64 * (output - before) / (curve_lights[n] - from)), 255)));
		if (n + 1 < COUNT_OF(curve_lights))
			TRY(source_write(dev, OV7660_GST1 + n, least((uint32_t)output, 255)));
		from = curve_lights[n];
		before = output;
	}
	return LARTVIO_OK;
}

static enum lartvio_error write_sensor_controls(struct lartvio *dev)
{
	const uint8_t *matrix = sensor_of(dev)->matrices[sensor_wire(&dev->capture_plan.format) == LARTVIO_FORMAT_RGB565];
	const struct lartvio_sensor_controls *controls = &dev->sensor_controls;
	int32_t brightness = bounded(controls->brightness, -127, 127);
	uint32_t bias = brightness < 0 ? OV7660_BIAS_SUBTRACTS | (uint32_t)-brightness :
					 (uint32_t)brightness;
	uint32_t saturation = least(controls->saturation, 127), n;

	TRY(source_write(dev, OV7660_MVFP,
			 OV7660_MIRROR * controls->mirror | OV7660_FLIP * controls->flip));
	/* A factor that clipped would turn the hues. The signs are the mode's. */
	for (n = 0; n < COUNT_OF(sensor_of(dev)->matrices[0]); n++)
		saturation = least(saturation, 255 * 64 / greatest(matrix[n], 1));
	for (n = 0; n < COUNT_OF(sensor_of(dev)->matrices[0]); n++)
		TRY(source_write(dev, OV7660_MTX1 + n, (matrix[n] * saturation + 32) / 64));
	if (dev->features.source == LARTVIO_SOURCE_KIND_OV7670) {
		TRY(source_write(dev, OV7670_BRIGHT, bias));
		return source_write(dev, OV7670_CONTRAS, least(controls->contrast, 127));
	}
	TRY(source_write(dev, OV7660_BBIAS, bias));
	TRY(source_write(dev, OV7660_GBBIAS, bias));
	TRY(source_write(dev, OV7660_RBIAS, bias));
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
	const struct sensor *chip = sensor_of(dev);
	const uint8_t *mode = chip->modes[3 * format->sensor.resolution + kind];
	size_t n;

	for (n = 0; n < sizeof(chip->modes[0]); n += 2)
		TRY(source_write(dev, mode[n], mode[n + 1]));
	TRY(source_write(dev, OV7660_CLKRC, chip->full_speed + chip->clock_step * (greatest(format->sensor.divider, 1) - 1)));
	TRY(source_write(dev, OV7660_COM10, polarity));
	TRY(source_write(dev, OV7660_DM_LNL, idle));
	TRY(source_write(dev, OV7660_DM_LNH, idle >> 8));
	if (dev->has_sensor_controls)
		TRY(write_sensor_controls(dev));
	for (n = 0; n < dev->sensor_writes; n++) {
		uint32_t index = dev->sensor_table[2 * n], value = dev->sensor_table[2 * n + 1];

		if (index == OV7660_COM10)
			value = (value & ~(OV7660_HREF_LOW | OV7660_VSYNC_LOW)) | polarity;
		if (index == OV7660_COM15)
			value = (value & ~OV7660_RGB_BITS) | OV7660_FULL_RANGE | (kind == 1 ? OV7660_RGB565 : 0);
		if (index != OV7660_COM7)
			TRY(source_write(dev, index, value));
	}
	return LARTVIO_OK;
}
