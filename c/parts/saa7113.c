// SPDX-License-Identifier: MIT OR Apache-2.0
/* The SAA7113 decoder: inputs, picture controls and signal detection. */


static bool drives_decoder(const struct lartvio *dev)
{
	return dev->features.source == LARTVIO_SOURCE_KIND_SAA7113 && !dev->bus.host_drives_decoder;
}

static enum lartvio_error need_decoder(struct lartvio *dev)
{
	return need_part(dev, drives_decoder(dev), "this design has no SAA7113 for the driver to set");
}


static enum lartvio_error tell_decoder(struct lartvio *dev)
{
	const struct lartvio_controls *chosen = &dev->controls;
	const uint8_t controls[] = {
		SAA7113_CONTROLS, chosen->brightness, (uint8_t)least(chosen->contrast, LARTVIO_MAX_PICTURE_GAIN),
		(uint8_t)least(chosen->saturation, LARTVIO_MAX_PICTURE_GAIN), (uint8_t)chosen->hue
	};

	TRY(play_script(dev, source_link(dev), saa7113_inputs[dev->input]));
	TRY(play_script(dev, source_link(dev), saa7113_colours[dev->colour]));
	return chip_write(dev, source_link(dev), controls, sizeof(controls));
}

/* The chip's word counts only if its clock and its lines reach the core. */
static enum lartvio_error read_locked_standard(struct lartvio *dev, uint32_t *standard)
{
	uint8_t status = 0;

	TRY(chip_read(dev, source_link(dev), SAA7113_STATUS, &status));
	if ((status & SAA7113_NOT_LOCKED) || !lartvio_has_signal(dev))
		return fail(dev, LARTVIO_E_NO_SIGNAL, "no video signal");
	*standard = status & SAA7113_SIXTY_HZ ? LARTVIO_STANDARD_NTSC : LARTVIO_STANDARD_PAL;
	return LARTVIO_OK;
}

static enum lartvio_error decoder_trouble(struct lartvio *dev)
{
	uint32_t expected = dev->capture_plan.format.standard, found = expected;

	TRY(read_locked_standard(dev, &found));
	if (expected != LARTVIO_STANDARD_MINIATURE && found != expected)
		return fail(dev, LARTVIO_E_WRONG_SIGNAL, "the signal is of the other standard");
	return LARTVIO_OK;
}
