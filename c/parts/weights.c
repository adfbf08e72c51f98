// SPDX-License-Identifier: MIT OR Apache-2.0
/* The four-tap upscaler's tables of weights, and which bank of the core holds which. */

#define WHOLE_WEIGHT ((int32_t)WEIGHT_ONE)
#define ONE_PHASE (ONE_PIXEL / (int32_t)PHASES)

static struct lartvio_weights weights_of(const struct enlargement *how, bool down)
{
	bool is_shifted = field_to_place(how) != NO_FIELD;
	uint32_t lines = how->source.height, rows = how->shown.height;

	return (struct lartvio_weights){
		.filter = (int32_t)how->filters[down], .step = step_of(how, down),
		.darkening = down ? (int32_t)how->scanlines : 0, .dark_rows = (int32_t)(rows / lines / 2),
		/* Each screen row lies within one line. */
		.is_aligned = rows % (lines << is_shifted) == 0 && (!is_shifted || how->filters[1] == LARTVIO_FILTER_NEAREST)
	};
}

static bool is_same_weights(struct lartvio_weights a, struct lartvio_weights b)
{
	return a.filter == b.filter && a.step == b.step && a.darkening == b.darkening && a.dark_rows == b.dark_rows &&
	       a.is_aligned == b.is_aligned;
}

static int32_t kept_within(int32_t value, int32_t low, int32_t high)
{
	return value < low ? low : value > high ? high : value;
}

/* What scanlines leave of a row's light. A row takes its exact share of each dark band, so that all lines lose alike. */
static int32_t scanline_gain(const struct lartvio_weights *table, int32_t phase)
{
	/* The phases of the nearest pixel are cut, not rounded. */
	int32_t cut = table->filter == LARTVIO_FILTER_NEAREST ? ONE_PHASE / 2 : 0;
	int32_t middle = (phase * ONE_PHASE + ONE_PIXEL / 2 + cut) % ONE_PIXEL;
	int32_t band = table->dark_rows * table->step, overlap = 0, dark, end;

	for (end = 0; end <= ONE_PIXEL; end += ONE_PIXEL)
		overlap += kept_within(middle + table->step / 2, end - band, end) -
			   kept_within(middle - table->step / 2, end - band, end);
	dark = table->is_aligned ? WHOLE_WEIGHT * (middle >= ONE_PIXEL - band) :
				   (overlap * WHOLE_WEIGHT + table->step / 2) / table->step;
	return WHOLE_WEIGHT - (dark * table->darkening + 50) / 100;
}

static int32_t weight_of(const struct lartvio_weights *table, int32_t phase, int tap)
{
	int32_t beyond_middle = phase * ONE_PHASE - ONE_PIXEL / 2, third = WHOLE_WEIGHT * (beyond_middle >= 0);

	if (table->filter == LARTVIO_FILTER_CUBIC)
		return cubic_kernel[phase][tap];
	if (table->filter == LARTVIO_FILTER_LANCZOS)
		return lanczos_kernel[phase][tap];
	if (table->filter == LARTVIO_FILTER_LINEAR)
		third = phase * WHOLE_WEIGHT / (int32_t)PHASES;
	if (table->filter == LARTVIO_FILTER_SHARP)
		third = kept_within(WHOLE_WEIGHT / 2 + beyond_middle * WHOLE_WEIGHT / table->step, 0, WHOLE_WEIGHT);
	return tap == 2 ? third : tap == 1 ? WHOLE_WEIGHT - third : 0;
}

/* Rounding the running sums keeps the total. */
static uint32_t weights_word(const struct lartvio_weights *table, int32_t phase)
{
	int32_t gain = table->darkening ? scanline_gain(table, phase) : WHOLE_WEIGHT, sum = 0, before = 0, scaled;
	uint32_t word = 0;
	int tap;

	for (tap = 0; tap < 4; tap++, before = scaled) {
		sum += weight_of(table, phase, tap);
		scaled = (sum * gain + WHOLE_WEIGHT * WHOLE_WEIGHT + WHOLE_WEIGHT / 2) / WHOLE_WEIGHT - WHOLE_WEIGHT;
		word |= (uint32_t)(scaled - before + (int32_t)WEIGHT_BIAS) << 8 * tap;
	}
	return word;
}

static bool holds_weights(const struct lartvio *dev, uint32_t bank, const struct enlargement *how)
{
	return is_same_weights(dev->weights[bank][0], weights_of(how, false)) &&
	       is_same_weights(dev->weights[bank][1], weights_of(how, true));
}

/* Gives the next job a bank with these weights, and leaves the running job's alone. No job may be pending. */
static void load_weights(struct lartvio *dev, const struct enlargement *how)
{
	uint32_t bank = dev->banks[0] ^ !holds_weights(dev, dev->banks[0], how), axis, phase;

	dev->banks[1] = bank;
	if (holds_weights(dev, bank, how))
		return;
	for (axis = 0; axis < 2; axis++) {
		dev->weights[bank][axis] = weights_of(how, axis);
		poke(dev, LARTVIO_WEIGHTS_TABLE, PUT(TABLE_IS_DOWN, axis) | PUT(TABLE_BANK, bank));
		for (phase = 0; phase < PHASES; phase++)
			poke(dev, LARTVIO_WEIGHTS + 4 * phase, weights_word(&dev->weights[bank][axis], (int32_t)phase));
	}
}

/* A reset in mid-load would have sent weights to the wrong table. */
static void forget_weights(struct lartvio *dev)
{
	dev->weights[0][0].step = 0;
	dev->weights[1][0].step = 0;
}
