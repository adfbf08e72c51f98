// SPDX-License-Identifier: MIT OR Apache-2.0
/* The SAA7113 decoder: its inputs and picture controls. */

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
