// SPDX-License-Identifier: MIT OR Apache-2.0
/* The sink, of whatever kind: starting and stopping it. */

static enum lartvio_error start_encoder(struct lartvio *dev, const struct lartvio_raster *raster)
{
	const uint8_t *script = adv7171_set_ups[2 * raster->standard + raster->embedded_codes];
	struct link link = { &adv7171, 0 };

	poke(dev, LARTVIO_DISPLAY_TIMING,
	     PUT(DISPLAY_STANDARD, raster->standard) | PUT(EMBEDDED_CODES, raster->embedded_codes) |
	     PUT(HSYNC_TRIM, raster->hsync_trim));
	TRY(power_up(dev, ON_DISPLAY(ENCODER_CLOCK), ON_DISPLAY(ENCODER_RUN), false));
	/* The raster is listening before the encoder starts, so it catches the first VSYNC. */
	TRY(set_switches(dev, ON_DISPLAY(DISPLAY_AWAKE), true));
	TRY(find_chip(dev, &link));
	return play_script(dev, link, script);
}

static void write_axis(struct lartvio *dev, uint32_t ends, uint32_t sync,
		       const struct lartvio_axis *axis)
{
	uint32_t before = axis->active + axis->front - 1;

	poke(dev, ends, ends_of(axis));
	poke(dev, sync, PUT(BEFORE_HSYNC, before) | PUT(LAST_HSYNC, before + axis->sync));
}

/* With the sink's own bits of SCREEN_MODE. */
static void write_mode(struct lartvio *dev, const struct lartvio_mode *mode, uint32_t options)
{
	uint32_t lead = lead_rows(dev, mode);

	write_axis(dev, LARTVIO_SCREEN_COLUMNS, LARTVIO_SCREEN_HSYNC, &mode->across);
	write_axis(dev, LARTVIO_SCREEN_ROWS, LARTVIO_SCREEN_VSYNC, &mode->down);
	poke(dev, LARTVIO_SCREEN_MODE,
	     options | PUT(BEFORE_FETCH, total_of(&mode->down) - 1 - lead) |
	     PUT(HSYNC_HIGH, mode->across.sync_high) | PUT(VSYNC_HIGH, mode->down.sync_high));
}

/* Writes the mode, and starts its clock. */
static enum lartvio_error prepare_screen(struct lartvio *dev, const struct lartvio_mode *mode,
					 uint32_t options)
{
	write_mode(dev, mode, options);
	if (dev->bus.set_pixel_clock && !dev->bus.set_pixel_clock(dev->bus.context, mode->pixel_hz))
		return fail(dev, LARTVIO_E_CHIP, "the board failed to make the pixel clock");
	TRY(set_switches(dev, ON_DISPLAY(ENCODER_CLOCK), true));
	delay(dev, SCREEN_SETTLING_NS);
	return LARTVIO_OK;
}

static void write_backlight(struct lartvio *dev)
{
	uint32_t level = 255u - dev->dimmed_by;
	uint32_t steps_a_second = 256 * dev->display_plan.format.raster.panel.pwm_hz;
	uint32_t step = (uint32_t)divide((uint64_t)dev->bus.clock_hz + steps_a_second / 2, steps_a_second);

	poke(dev, LARTVIO_BACKLIGHT,
	     PUT(BACKLIGHT_LEVEL, level + level / 128) |
	     PUT(BACKLIGHT_STEP, least(greatest(step, 1) - 1, MOST(BACKLIGHT_STEP))));
}

enum lartvio_error lartvio_set_backlight(struct lartvio *dev, uint8_t level)
{
	TRY(need_part(dev, is_panel(dev) || lcd_of(dev), "this design has no panel with a backlight"));
	dev->dimmed_by = (uint8_t)(255 - level);
	if (dev->display.has_format && (!lcd_of(dev) || lcd_of(dev)->backlight_pin))
		write_backlight(dev);
	if (!lcd_of(dev))
		return LARTVIO_OK;
	notice_reset(dev);
	return dev->display.power == POWER_AWAKE ? tell_backlight(dev) : LARTVIO_OK;
}

static enum lartvio_error start_panel(struct lartvio *dev, const struct lartvio_raster *raster)
{
	const struct lartvio_panel *panel = &raster->panel;

	/* A reset, or another driver, may have only just cut it off. */
	pause_us(dev, panel->off_us);
	TRY(set_switches(dev, ON_DISPLAY(PANEL_POWER), true));
	TRY(prepare_screen(dev, &raster->mode,
			   PUT(PANEL_18_BITS, panel->bits_18) | PUT(PANEL_DITHER, !panel->no_dither) |
			   PUT(PANEL_JEIDA, panel->jeida) | PUT(PANEL_DE_LOW, panel->de_low) |
			   PUT(PANEL_FALLING_EDGE, panel->falling_edge)));
	pause_us(dev, panel->power_us);
	TRY(switch_on_after(dev, ON_DISPLAY(PANEL_POWER), ON_DISPLAY(DISPLAY_AWAKE)));
	delay(dev, SCREEN_SETTLING_NS);
	pause_us(dev, panel->backlight_us);
	write_backlight(dev);
	return switch_on_after(dev, ON_DISPLAY(DISPLAY_AWAKE), ON_DISPLAY(BACKLIGHT_ON));
}

static enum lartvio_error start_lcd(struct lartvio *dev, const struct lartvio_raster *raster)
{
	TRY(clear_lcd(dev, raster));
	if (lcd_of(dev)->backlight_pin) {
		write_backlight(dev);
		TRY(switch_on_after(dev, ON_DISPLAY(DISPLAY_AWAKE), ON_DISPLAY(BACKLIGHT_ON)));
	}
	return tell_backlight(dev);
}

static enum lartvio_error prepare_monitor(struct lartvio *dev, const struct lartvio_display_format *format)
{
	struct lartvio_monitor monitor = format->raster.monitor;

	if (is_hdmi(dev) && !monitor.is_known)
		monitor = read_monitor(dev);
	dev->signal = write_hdmi(dev, format, monitor);
	return prepare_screen(dev, &format->raster.mode, PUT(LIMITED_RANGE, dev->signal.limited));
}

static enum lartvio_error start_sink(struct lartvio *dev)
{
	const struct lartvio_raster *raster = &dev->display_plan.format.raster;

	if (is_encoder(dev))
		return start_encoder(dev, raster);
	if (is_panel(dev))
		return start_panel(dev, raster);
	if (lcd_of(dev))
		return start_lcd(dev, raster);
	if (is_monitor(dev))
		TRY(prepare_monitor(dev, &dev->display_plan.format));
	else if (is_stream(dev))
		write_mode(dev, &raster->mode, 0);
	else
		poke(dev, LARTVIO_OWN_SINK, raster->own.settings);
	return set_switches(dev, ON_DISPLAY(DISPLAY_AWAKE), true);
}

/* Each step is there only for a sink that has taken it. */
static void stop_sink(struct lartvio *dev)
{
	const struct lartvio_panel *panel = &dev->display_plan.format.raster.panel;

	if (lcd_of(dev)) {
		stop_lcd(dev);
		return;
	}
	if (dev->control & ON_DISPLAY(BACKLIGHT_ON)) {
		set_switches(dev, ON_DISPLAY(BACKLIGHT_ON), false);
		pause_us(dev, panel->backlight_us);
	}
	if (is_encoder(dev)) {
		set_switches(dev, ON_DISPLAY(DISPLAY_AWAKE) | ON_DISPLAY(ENCODER_RUN), false);
		/* The raster's reset needs a few of the encoder's clocks. */
		delay(dev, 1000);
	}
	set_switches(dev, ON_DISPLAY(DISPLAY_AWAKE) | ON_DISPLAY(ENCODER_CLOCK), false);
	if (dev->control & ON_DISPLAY(PANEL_POWER)) {
		delay(dev, SCREEN_SETTLING_NS);
		pause_us(dev, panel->power_us);
		set_switches(dev, ON_DISPLAY(PANEL_POWER), false);
	}
}

static bool is_same_panel(const struct lartvio_panel *a, const struct lartvio_panel *b)
{
	return a->bits_18 == b->bits_18 && a->no_dither == b->no_dither && a->jeida == b->jeida &&
	       a->falling_edge == b->falling_edge && a->de_low == b->de_low && a->pwm_hz == b->pwm_hz &&
	       a->power_us == b->power_us && a->backlight_us == b->backlight_us && a->off_us == b->off_us;
}

static bool is_same_monitor(const struct lartvio_monitor *a, const struct lartvio_monitor *b)
{
	return a->is_known == b->is_known && a->hdmi == b->hdmi && a->audio == b->audio &&
	       a->either_range == b->either_range;
}

/* Whether the sink can go on as it is in this format. HDMI also tells the monitor of its shape. */
static bool keeps_raster(const struct lartvio *dev, const struct lartvio_display_format *format)
{
	const struct lartvio_display_format *old = &dev->display_plan.format;
	const struct lartvio_raster *a = &old->raster, *b = &format->raster;

	return a->standard == b->standard && a->embedded_codes == b->embedded_codes &&
	       a->hsync_trim == b->hsync_trim && is_same_mode(&a->mode, &b->mode) &&
	       is_same_panel(&a->panel, &b->panel) && is_same_own(&a->own, &b->own) && a->range == b->range &&
	       (!is_hdmi(dev) || (is_same_monitor(&a->monitor, &b->monitor) &&
				  is_same_size(old->screen_aspect, format->screen_aspect)));
}
