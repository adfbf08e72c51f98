// SPDX-License-Identifier: MIT OR Apache-2.0
/* Panels on an 8080 bus: reset, the host's writes, set-up and clearing. */

/* Sends a command, and the data that follows it in the list. */
#define SEND(dev, ...) \
	do { \
		const uint16_t words[] = { __VA_ARGS__ }; \
		TRY(lcd_command(dev, words[0], words + 1, COUNT_OF(words) - 1)); \
	} while (0)
#define HIGH_BYTE(value) ((uint16_t)((value) >> 8 & 255))
#define LOW_BYTE(value) ((uint16_t)((value) & 255))

static enum lartvio_error need_lcd(struct lartvio *dev)
{
	return need_part(dev, lcd_of(dev), "this design has no panel on an 8080 bus");
}

enum lartvio_error lartvio_set_shadow(struct lartvio *dev, uint32_t address)
{
	struct lartvio_buffer shadow = { .address = address, .bytes = lartvio_shadow_bytes(dev) };

	TRY(need_lcd(dev));
	if (dev->control & ON_DISPLAY(ENCODER_RUN) || is_busy(dev, ON_DISPLAY(DISPLAY_BUSY)))
		return fail(dev, LARTVIO_E_STATE, "put the display to sleep first");
	if (address % 1024)
		return fail(dev, LARTVIO_E_BUFFER, "the shadow must begin on a KiB");
	TRY(check_buffer(dev, &shadow, shadow.bytes));
	dev->shadow = address;
	dev->shadow_limit = address + shadow.bytes;
	return LARTVIO_OK;
}

static enum lartvio_error check_lcd_runs(struct lartvio *dev)
{
	notice_reset(dev);
	return dev->control & ON_DISPLAY(ENCODER_RUN) ? LARTVIO_OK : core_was_reset(dev);
}

/* Until these bits of LCD_WRITE are clear. */
static enum lartvio_error await_lcd(struct lartvio *dev, uint32_t bits)
{
	uint32_t us;

	for (us = 0; us < UPDATE_TIMEOUT_US; us += PAUSE_STEP_US) {
		if (!(peek(dev, LARTVIO_LCD_WRITE) & bits))
			return LARTVIO_OK;
		pause_us(dev, PAUSE_STEP_US);
		TRY(check_lcd_runs(dev));
	}
	return fail(dev, LARTVIO_E_TIMEOUT, "timed out waiting for the panel's update");
}

static enum lartvio_error lcd_command(struct lartvio *dev, uint16_t command, const uint16_t *data,
				      size_t count)
{
	size_t n;

	for (n = 0; n <= count; n++) {
		TRY(check_lcd_runs(dev));
		poke(dev, LARTVIO_LCD_WRITE,
		     BITS_OF(LCD_SEND) | (n ? BITS_OF(LCD_IS_DATA) | data[n - 1] : command));
		delay(dev, LCD_WRITE_NS);
		TRY(await_lcd(dev, BITS_OF(LCD_WRITING)));
	}
	return LARTVIO_OK;
}

static enum lartvio_error lcd_commands(struct lartvio *dev, const uint16_t *script)
{
	for (; *script; script += 1 + *script)
		TRY(lcd_command(dev, script[1], script + 2, *script - 1u));
	return LARTVIO_OK;
}

/* It waits first, so that nothing else can come between the command and its data. */
static enum lartvio_error command_between_updates(struct lartvio *dev, uint16_t command,
						  const uint16_t *data, size_t count)
{
	enum lartvio_error error;

	TRY(set_switches(dev, ON_DISPLAY(LCD_HOLD), true));
	delay(dev, LCD_WRITE_NS);
	error = await_lcd(dev, BITS_OF(LCD_UPDATING));
	if (!error)
		error = lcd_command(dev, command, data, count);
	set_switches(dev, ON_DISPLAY(LCD_HOLD), false);
	return error;
}

static enum lartvio_error need_awake_lcd(struct lartvio *dev)
{
	TRY(need_lcd(dev));
	notice_reset(dev);
	return check_awake(dev, &dev->display);
}

enum lartvio_error lartvio_panel_command(struct lartvio *dev, uint16_t command, const uint16_t *data,
					 size_t count)
{
	TRY(need_awake_lcd(dev));
	return command_between_updates(dev, command, data, count);
}

enum lartvio_error lartvio_refresh_panel(struct lartvio *dev)
{
	TRY(need_awake_lcd(dev));
	poke(dev, LARTVIO_DISPLAY_COMMAND, BITS_OF(LCD_REFRESH));
	return LARTVIO_OK;
}

/* To a panel that takes it as a command. */
static enum lartvio_error tell_backlight(struct lartvio *dev)
{
	uint16_t level = (uint16_t)(255 - dev->dimmed_by);
	/* At 218 Hz, on, and in the host's hands. A module's backlight is wired to this or to the pin. */
	const uint16_t pwm[] = { 6, level, 1, 0xff, 0, 0 };
	/* The dimmest level is still lit. */
	uint16_t sixteenths = (uint16_t)divide_up(level * MD050SD_BRIGHTEST, 255);

	if (dev->features.sink == LARTVIO_SINK_KIND_SSD1963)
		return command_between_updates(dev, SSD1963_PWM, pwm, COUNT_OF(pwm));
	if (dev->features.sink == LARTVIO_SINK_KIND_MD050SD)
		return command_between_updates(dev, MD050SD_BACKLIGHT, &sixteenths, 1);
	return LARTVIO_OK;
}

static uint32_t clocks_for(const struct lartvio *dev, uint32_t ns)
{
	return (uint32_t)divide((uint64_t)ns * dev->bus.clock_hz + 999999999u, 1000000000u);
}

/* The data changes a clock before nWR falls. */
static enum lartvio_error write_lcd_timing(struct lartvio *dev, const struct write_timing *timing,
					   const struct lartvio_mode *mode)
{
	uint32_t low = greatest(clocks_for(dev, timing->low + LCD_MARGIN_NS),
				clocks_for(dev, timing->setup + LCD_SKEW_NS) - 1);
	uint32_t high = greatest(clocks_for(dev, timing->high + LCD_MARGIN_NS),
				 clocks_for(dev, timing->hold + LCD_SKEW_NS) + 1);
	uint64_t frame = divide((uint64_t)frame_clocks_of(mode) * dev->bus.clock_hz, mode->pixel_hz);

	high = greatest(low + high, clocks_for(dev, timing->cycle + LCD_MARGIN_NS)) - low;
	TRY(require(dev, greatest(low, high) <= MOST(LCD_STROBE_CLOCKS),
		    "the bus clock is too fast for the panel's strobe to be counted"));
	poke(dev, LARTVIO_LCD_TIMING,
	     PUT(LCD_STROBE_CLOCKS, low - 1) | PUT(LCD_REST_CLOCKS, high - 2) |
	     PUT(LCD_TURNED, is_turned(lcd_of(dev), mode)) |
	     PUT(LCD_PERIOD, least((uint32_t)divide(frame, CLOCKS_A_TICK), MOST(LCD_PERIOD))));
	return LARTVIO_OK;
}

/* The total, the start of the picture after sync begins, the pulse, and zeros for where that lies. */
static enum lartvio_error send_period(struct lartvio *dev, uint16_t command,
				      const struct lartvio_axis *axis, size_t count)
{
	uint32_t last = total_of(axis) - 1, start = axis->sync + axis->back;
	const uint16_t data[8] = {
		HIGH_BYTE(last), LOW_BYTE(last), HIGH_BYTE(start), LOW_BYTE(start), LOW_BYTE(axis->sync - 1)
	};

	return lcd_command(dev, command, data, count);
}

/* Its PLL, from a 10 MHz crystal, and the raster that it makes for its panel. */
static enum lartvio_error prepare_ssd1963(struct lartvio *dev, const struct lartvio_raster *raster)
{
	const struct lartvio_mode *mode = &raster->mode;
	const struct lartvio_axis *h = &mode->across, *v = &mode->down;
	uint32_t step = (uint32_t)divide((uint64_t)mode->pixel_hz << 20, 1000000 * SSD1963_PLL_MHZ) - 1;
	int signals = !raster->panel.bits_18 << 5 | raster->panel.falling_edge << 2 | h->sync_high << 1 | v->sync_high;

	TRY(write_lcd_timing(dev, &ssd1963_slow, mode));
	TRY(lcd_commands(dev, ssd1963_pll_on));
	pause_us(dev, SSD1963_PLL_LOCK_US);
	TRY(lcd_commands(dev, ssd1963_pll_in_use));
	pause_us(dev, raster->panel.power_us);
	TRY(write_lcd_timing(dev, &lcd_of(dev)->timing, mode));
	SEND(dev, SSD1963_PIXEL_CLOCK, HIGH_BYTE(step >> 8), HIGH_BYTE(step), LOW_BYTE(step));
	SEND(dev, SSD1963_PANEL, LOW_BYTE(signals), 0, HIGH_BYTE(h->active - 1),
	     LOW_BYTE(h->active - 1), HIGH_BYTE(v->active - 1), LOW_BYTE(v->active - 1), 0);
	TRY(send_period(dev, SSD1963_LINE, h, 8));
	return send_period(dev, SSD1963_FRAME, v, 7);
}

/* Reset, set-up, and a first whole frame. */
static enum lartvio_error clear_lcd(struct lartvio *dev, const struct lartvio_raster *raster)
{
	const struct lcd_chip *chip = lcd_of(dev);

	if (!dev->shadow_limit)
		return fail(dev, LARTVIO_E_STATE, "an 8080 panel needs lartvio_set_shadow() first");
	/* An update that a reset has cut short may still be ending. */
	TRY(await_idle(dev, ON_DISPLAY(DISPLAY_BUSY)));
	TRY(set_switches(dev, ON_DISPLAY(LCD_HOLD), true));
	pause_us(dev, raster->panel.backlight_us);
	TRY(switch_on_after(dev, ON_DISPLAY(LCD_HOLD), ON_DISPLAY(ENCODER_RUN)));
	/* The wait counts from when the pin has risen. */
	delay(dev, LCD_WRITE_NS);
	pause_us(dev, raster->panel.backlight_us);
	poke(dev, LARTVIO_SCREEN_COLUMNS, ends_of(&raster->mode.across));
	poke(dev, LARTVIO_SCREEN_ROWS, ends_of(&raster->mode.down));
	poke(dev, LARTVIO_CHANNEL_PAGE(LARTVIO_SHADOW_CHANNEL) + LARTVIO_CHANNEL_START0, dev->shadow);
	poke(dev, LARTVIO_CHANNEL_PAGE(LARTVIO_SHADOW_CHANNEL) + LARTVIO_CHANNEL_LIMIT, dev->shadow_limit);
	TRY(write_lcd_timing(dev, &chip->timing, &raster->mode));
	if (chip->sink == LARTVIO_SINK_KIND_SSD1963)
		TRY(prepare_ssd1963(dev, raster));
	TRY(lcd_commands(dev, chip->set_up));
	if (is_turned(chip, &raster->mode))
		SEND(dev, SSD1289_ENTRY_MODE, SSD1289_TURNED);
	TRY(switch_on_after(dev, ON_DISPLAY(ENCODER_RUN), ON_DISPLAY(DISPLAY_AWAKE)));
	TRY(set_switches(dev, ON_DISPLAY(LCD_HOLD), false));
	return await_lcd(dev, BITS_OF(LCD_STALE));
}

static void stop_lcd(struct lartvio *dev)
{
	static const uint16_t dark;
	bool was_awake = dev->control & ON_DISPLAY(DISPLAY_AWAKE);

	if (!(dev->control & (ON_DISPLAY(ENCODER_RUN) | ON_DISPLAY(LCD_HOLD))))
		return;
	set_switches(dev, ON_DISPLAY(BACKLIGHT_ON) | ON_DISPLAY(DISPLAY_AWAKE), false);
	/* If memory holds a burst up, the reset pin must do. The shadow stays the core's. */
	if (!await_idle(dev, ON_DISPLAY(DISPLAY_BUSY)) && was_awake && !lcd_of(dev)->backlight_pin)
		lcd_command(dev, MD050SD_BACKLIGHT, &dark, 1);
	set_switches(dev, ON_DISPLAY(ENCODER_RUN) | ON_DISPLAY(LCD_HOLD), false);
}
