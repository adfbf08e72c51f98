// SPDX-License-Identifier: MIT OR Apache-2.0
/* Panels on an 8080 bus: their modes, and the size of their shadow. */

static const struct lcd_chip *lcd_of(const struct lartvio *dev)
{
	size_t n;

	for (n = 0; n < COUNT_OF(lcd_chips); n++) {
		if (dev->features.display && dev->features.sink == lcd_chips[n].sink)
			return &lcd_chips[n];
	}
	return NULL;
}

const struct lartvio_mode *lartvio_usual_mode(const struct lartvio *dev, uint32_t standard)
{
	bool has_its_own = lcd_of(dev) && standard != LARTVIO_STANDARD_MINIATURE;

	return has_its_own ? &lcd_of(dev)->usual_mode : lartvio_standard_mode(standard);
}

static bool is_turned(const struct lcd_chip *chip, const struct lartvio_mode *mode)
{
	return chip->can_turn && is_same_size(size_of(mode->down.active, mode->across.active), chip->largest);
}

static bool fits_ssd1963(const struct lartvio_axis *axis)
{
	return total_of(axis) <= SSD1963_MAX_TOTAL && axis->sync <= SSD1963_MAX_SYNC;
}

static enum lartvio_error complete_lcd_mode(struct lartvio *dev, struct lartvio_raster *raster)
{
	const struct lcd_chip *chip = lcd_of(dev);
	struct lartvio_mode *mode = &raster->mode;
	struct lartvio_size size;

	if (!mode->pixel_hz)
		*mode = *lartvio_usual_mode(dev, raster->standard);
	TRY(complete_mode(dev, mode, raster->standard));
	size = picture_of(mode);
	if (chip->any_size)
		return require(dev, is_within(size, size_of(1, 1), chip->largest) &&
				    fits_ssd1963(&mode->across) && fits_ssd1963(&mode->down),
			       "the SSD1963 drives at most 864x480, within 2048x2048, with sync pulses of at most 128");
	return require(dev, is_same_size(size, chip->largest) || is_turned(chip, mode) ||
			    is_same_size(size, standards[LARTVIO_STANDARD_MINIATURE].size),
		       "the SSD1289 is 240x320 or 320x240, and the MD050SD 800x480");
}

uint32_t lartvio_shadow_bytes(const struct lartvio *dev)
{
	const struct lcd_chip *chip = lcd_of(dev);

	return chip ? chip->largest.height * (chip->largest.width > 512 ? 2048 : 1024) : 0;
}
