// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The controls of the edge finder. */

#include "video.h"

static int set_edges(struct v4l2_ctrl *control)
{
	struct lartvio_video *video = container_of(control->handler, struct lartvio_video, controls);
	const struct lartvio_edges edges = {
		.threshold = video->edge_threshold->val,
		.filter = video->edge_filter->val,
		.pull = video->edge_pull ? video->edge_pull->val : 0,
	};

	return lartvio_call(video->ld, lartvio_set_edges, &edges);
}

static const struct v4l2_ctrl_ops control_ops = {
	.s_ctrl = set_edges,
};

void lartvio_edges_init(struct lartvio_video *video)
{
	static const char *const filters[] = { "None", "Single", "Pattern", NULL };
	const struct lartvio *core = &video->ld->core;
	const struct v4l2_ctrl_config configs[] = {
		{ .ops = &control_ops, .id = LARTVIO_CID_EDGE_THRESHOLD, .name = "Edge Threshold",
		  .type = V4L2_CTRL_TYPE_INTEGER, .max = 255, .step = 1, .def = core->edges.threshold },
		{ .ops = &control_ops, .id = LARTVIO_CID_EDGE_FILTER, .name = "Edge Filter",
		  .type = V4L2_CTRL_TYPE_MENU, .max = LARTVIO_EDGE_FILTER_PATTERN, .qmenu = filters },
		{ .ops = &control_ops, .id = LARTVIO_CID_EDGE_PULL, .name = "Edge Pull",
		  .type = V4L2_CTRL_TYPE_INTEGER, .max = LARTVIO_MAX_EDGE_PULL, .step = 1, .def = core->edges.pull },
	};

	if (!lartvio_captures(core, LARTVIO_FORMAT_EDGES))
		return;
	video->edge_threshold = v4l2_ctrl_new_custom(&video->controls, &configs[0], NULL);
	video->edge_filter = v4l2_ctrl_new_custom(&video->controls, &configs[1], NULL);
	if (core->features.edge_rounds)
		video->edge_pull = v4l2_ctrl_new_custom(&video->controls, &configs[2], NULL);
	if (!video->controls.error)
		v4l2_ctrl_cluster(3, &video->edge_threshold);
}
