// SPDX-License-Identifier: MIT OR Apache-2.0
/* The source, of whatever kind: starting and stopping it, its settings, and its signal. */

void lartvio_set_source_reset_high(struct lartvio *dev, bool high)
{
	dev->reset_high = high;
}

/* Sends the chip all that the user has chosen for it. */
static enum lartvio_error tell_chip(struct lartvio *dev)
{
	enum lartvio_error error = LARTVIO_OK;

	if (has_bare_adc(dev))
		poke(dev, LARTVIO_BLACK_LEVEL, black_levels[dev->colour]);
	if (drives_decoder(dev))
		error = tell_decoder(dev);
	else if (drives_sensor(dev))
		error = tell_sensor(dev);
	else if (decodes_colour(dev))
		write_colour_controls(dev);
	if (!error)
		error = tell_steering(dev);
	dev->chip_is_stale = error;
	return error;
}

/* After a change of settings. A chip that sleeps is told when it wakes. */
static enum lartvio_error update_chip(struct lartvio *dev)
{
	notice_reset(dev);
	return dev->capture.power == POWER_AWAKE ? tell_chip(dev) : LARTVIO_OK;
}

static enum lartvio_error start_source(struct lartvio *dev)
{
	uint32_t kind = dev->features.source;
	struct link link = source_link(dev);

	if (sensor_of(dev))
		write_sensor_clock(dev);
	if (kind == LARTVIO_SOURCE_KIND_RGB)
		TRY(begin_serving(dev));
	if (!dev->bus.host_drives_source || !(dev->control & BITS_OF(SOURCE_CLOCK)))
		TRY(power_up(dev, BITS_OF(SOURCE_CLOCK), BITS_OF(SOURCE_RUN), dev->reset_high));
	if (link.chip && !dev->bus.host_drives_source) {
		TRY(find_chip(dev, &link));
		dev->decoder_address = link.address;
		if (!decoder_of(dev) || drives_decoder(dev))
			TRY(play_script(dev, link, link.chip->start));
	}
	dev->unlocked_at_ns = lartvio_now_ns(dev);
	dev->is_locked = false;
	TRY(tell_chip(dev));
	return switch_on_after(dev, BITS_OF(SOURCE_CLOCK), BITS_OF(CAPTURE_AWAKE));
}

static void stop_source(struct lartvio *dev)
{
	set_switches(dev, BITS_OF(CAPTURE_AWAKE), false);
	if (dev->bus.host_drives_source)
		return;
	set_switches(dev, BITS_OF(SOURCE_RUN), dev->reset_high);
	set_switches(dev, BITS_OF(SOURCE_CLOCK), false);
}

static enum lartvio_error why_no_frame(struct lartvio *dev)
{
	uint32_t expected = plan_in_force(dev)->format.standard, found = expected;
	enum lartvio_error error = LARTVIO_OK;

	if (drives_decoder(dev) || is_sampled(dev))
		error = read_locked_standard(dev, &found);
	if (error == LARTVIO_E_CHIP)
		return error;
	/* An analogue source knows its standard only after some fields. */
	if ((error && !is_sampled(dev)) || !has_raster(dev))
		return fail(dev, LARTVIO_E_NO_SIGNAL, "no video signal");
	if (expected != LARTVIO_STANDARD_MINIATURE && found != expected)
		return fail(dev, LARTVIO_E_WRONG_SIGNAL, "the signal is of the other standard");
	if (dev->features.source == LARTVIO_SOURCE_KIND_RGB)
		TRY(receiver_trouble(dev));
	return fail(dev, LARTVIO_E_TIMEOUT, "timed out waiting for a frame");
}

enum lartvio_error lartvio_set_input(struct lartvio *dev, enum lartvio_input input)
{
	TRY(need_decoder(dev));
	TRY(require(dev, (size_t)input < COUNT_OF(decoder_of(dev)->inputs), "there is no such input"));
	TRY(need_part(dev, decoder_of(dev)->inputs[input][0] != LACKING, "this decoder has no such input"));
	if (dev->input != input)
		dev->unlocked_at_ns = lartvio_now_ns(dev);
	dev->input = (uint8_t)input;
	return update_chip(dev);
}

enum lartvio_error lartvio_set_colour_standard(struct lartvio *dev, uint32_t colour)
{
	if (!has_bare_adc(dev))
		TRY(need_decoder(dev));
	TRY(require(dev, colour < COUNT_OF(black_levels), "there is no such colour standard"));
	TRY(need_part(dev, !decoder_of(dev) || decoder_of(dev)->colours[colour] != LACKING,
		      "this decoder has no such colour standard"));
	dev->colour = (uint8_t)colour;
	return update_chip(dev);
}

enum lartvio_error lartvio_set_controls(struct lartvio *dev,
					const struct lartvio_controls *controls)
{
	if (!decodes_colour(dev))
		TRY(need_decoder(dev));
	dev->controls = *controls;
	return update_chip(dev);
}

static enum lartvio_error need_sensor(struct lartvio *dev)
{
	return need_part(dev, drives_sensor(dev), "this design has no camera");
}

enum lartvio_error lartvio_set_sensor_controls(struct lartvio *dev,
					       const struct lartvio_sensor_controls *controls)
{
	TRY(need_sensor(dev));
	dev->sensor_controls = *controls;
	dev->has_sensor_controls = true;
	return update_chip(dev);
}

enum lartvio_error lartvio_set_sensor_table(struct lartvio *dev, const uint8_t *pairs,
					    size_t count)
{
	TRY(need_sensor(dev));
	TRY(require(dev, count <= LARTVIO_MAX_SENSOR_WRITES, "a sensor table has at most 256 writes"));
	dev->sensor_table = pairs;
	dev->sensor_writes = count;
	return update_chip(dev);
}

enum lartvio_error lartvio_set_automatic(struct lartvio *dev, const struct lartvio_automatic *loops)
{
	TRY(need_sensor(dev));
	TRY(need_part(dev, dev->features.statistics, "this design has no statistics to steer by"));
	dev->automatic = *loops;
	if (!loops->target)
		dev->automatic.target = LARTVIO_USUAL_EXPOSURE_TARGET;
	dev->next_exposure = dev->exposure;
	return update_chip(dev);
}
