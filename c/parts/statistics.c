// SPDX-License-Identifier: MIT OR Apache-2.0
/* A frame's sums of red, green, blue and focus over a grid of blocks (Zikmund 2009). */

/* The largest even blocks that fit, spread over the frame. */
static enum lartvio_error plan_grid(struct lartvio *dev, struct lartvio_capture_plan *plan)
{
	const struct lartvio_statistics_options *options = &plan->format.statistics;
	struct lartvio_size size = plan->format.size;
	struct lartvio_grid *grid = &plan->grid;
	uint32_t halves = 1u + options->twelve_rows, side;

	*grid = (struct lartvio_grid){ .blocks = { 0, 0 } };
	if (!options->on)
		return LARTVIO_OK;
	TRY(need_part(dev, dev->features.statistics, "this design has no statistics"));
	TRY(need_part(dev, plan->format.format != LARTVIO_FORMAT_Y16, "there are no statistics of y16"));
	TRY(require(dev, options->spread <= LARTVIO_MAX_SPREAD && options->phase <= 3,
		    "the spread of a focus pair goes up to 2, and the Bayer phase up to 3"));
	TRY(require(dev, size.width >= LARTVIO_GRID_COLUMNS * LARTVIO_SMALLEST_BLOCK &&
			 size.height >= LARTVIO_GRID_ROWS * LARTVIO_SMALLEST_BLOCK,
		    "statistics need a frame of at least 32x24"));
	grid->blocks = size_of(LARTVIO_GRID_COLUMNS, LARTVIO_GRID_ROWS * halves);
	grid->pitch = size_of(size.width / grid->blocks.width / 2 * 2, size.height / grid->blocks.height / 2 * 2);
	side = least(LARTVIO_LARGEST_BLOCK, least(grid->pitch.width, halves * grid->pitch.height));
	side -= side % (2 * halves);
	grid->block = size_of(side, side / halves);
	return LARTVIO_OK;
}

static void write_grid(struct lartvio *dev, const struct lartvio_capture_plan *plan)
{
	const struct lartvio_statistics_options *options = &plan->format.statistics;
	const struct lartvio_grid *grid = &plan->grid;
	bool is_mosaic = plan->wire == LARTVIO_FORMAT_SBGGR8, two_fields = plan->lines[1];

	poke(dev, LARTVIO_STATISTICS_GRID,
	     PUT(BLOCK_LAST_PIXEL, (grid->block.width >> is_mosaic) - 1) |
	     PUT(PITCH_LAST_PIXEL, (grid->pitch.width >> is_mosaic) - 1) |
	     PUT(BLOCK_LAST_LINE, (grid->block.height >> two_fields) - 1) |
	     PUT(PITCH_LAST_LINE, (grid->pitch.height >> two_fields) - 1));
	poke(dev, LARTVIO_STATISTICS_MODE,
	     PUT(SUMS_OF_MOSAIC, is_mosaic) | PUT(MOSAIC_PHASE, options->phase) |
	     PUT(SUMS_CONVERT, plan->wire == LARTVIO_FORMAT_YUYV) | PUT(FOCUS_SPREAD, options->spread) |
	     PUT(SUMS_DOUBLE, options->twelve_rows));
}

/* The mean level of a block with this sum, in 256ths. */
static uint32_t level_of(const struct lartvio_grid *grid, uint32_t sum)
{
	return sum * LARTVIO_LARGEST_BLOCK * LARTVIO_LARGEST_BLOCK / (grid->block.width * grid->block.width);
}

/* Reads a result's sums, if anyone wants them. `into` may be NULL. */
static struct metering fetch_sums(struct lartvio *dev, uint32_t result, struct lartvio_statistics *into)
{
	const struct lartvio_grid *grid = &dev->capture_plan.grid;
	struct metering metering = { .blocks = 0 };
	uint32_t n;

	if (into)
		into->grid = *grid;
	for (n = 0; n < grid->blocks.width * grid->blocks.height && (into || dev->automatic.target); n++) {
		struct lartvio_sums sums;
		uint32_t first, second, levels[3];

		if (!n)
			poke(dev, LARTVIO_STATISTICS_RESULT, PUT(SUMS_RESULT, result));
		first = peek(dev, LARTVIO_SUMS + 8 * n);
		second = peek(dev, LARTVIO_SUMS + 8 * n + 4);
		sums = (struct lartvio_sums){
			(uint16_t)first, (uint16_t)(first >> 16), (uint16_t)second, (uint16_t)(second >> 16)
		};
		levels[0] = level_of(grid, sums.red);
		levels[1] = level_of(grid, sums.green);
		levels[2] = level_of(grid, sums.blue);
		meter(&metering, levels, dev->capture_plan.wire == LARTVIO_FORMAT_SBGGR8);
		if (into)
			into->sums[n] = sums;
	}
	return metering;
}
