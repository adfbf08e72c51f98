// SPDX-License-Identifier: GPL-2.0 OR MIT
/* I2C adapters on the core's pins: one for the chips, and one for a monitor's DDC. */

#include <linux/module.h>
#include <linux/of.h>

#include "device.h"

/* E-DDC takes three. */
#define MOST_MESSAGES 8

static void keep(struct lartvio_adapter *adapter, const struct i2c_msg *msg)
{
	unsigned int n, index;

	if (msg->addr != adapter->kept_address || (msg->flags & I2C_M_RD))
		return;
	for (n = 1; n < msg->len; n++) {
		index = msg->buf[0] + n - 1;
		if (index < LARTVIO_KEPT_REGISTERS) {
			adapter->kept[index] = msg->buf[n];
			__set_bit(index, adapter->is_kept);
		}
	}
}

static int transfer(struct i2c_adapter *i2c, struct i2c_msg *msgs, int count)
{
	struct lartvio_adapter *adapter = container_of(i2c, struct lartvio_adapter, i2c);
	struct lartvio_i2c_message messages[MOST_MESSAGES];
	int n;

	for (n = 0; n < count; n++) {
		if (msgs[n].flags & (I2C_M_TEN | I2C_M_RECV_LEN))
			return -EOPNOTSUPP;
		messages[n] = (struct lartvio_i2c_message){
			msgs[n].addr, msgs[n].flags & I2C_M_RD, msgs[n].len, msgs[n].buf
		};
		/* Even if it fails, since the chip's driver will not send it again. */
		keep(adapter, &msgs[n]);
	}
	switch (lartvio_i2c_transfer(adapter->bus, adapter->wires, messages, count)) {
	case LARTVIO_I2C_DONE:
		return count;
	case LARTVIO_I2C_NO_ADDRESS:
		return -ENXIO;
	case LARTVIO_I2C_NO_DATA:
		return -EIO;
	default:
		return -ETIMEDOUT;
	}
}

static u32 functionality(struct i2c_adapter *i2c)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm algorithm = {
	.master_xfer = transfer,
	.functionality = functionality,
};

static const struct i2c_adapter_quirks quirks = {
	.flags = I2C_AQ_NO_ZERO_LEN_READ,
	.max_num_msgs = MOST_MESSAGES,
};

/* The chips' has the children of the node `i2c`. */
int lartvio_adapter_add(struct lartvio_device *ld, struct lartvio_adapter *adapter, u32 wires)
{
	struct device_node *node = wires == LARTVIO_I2C ? of_get_child_by_name(ld->dev->of_node, "i2c") : NULL;

	*adapter = (struct lartvio_adapter){ .bus = &ld->core.bus, .wires = wires };
	if (node)
		device_set_node(&adapter->i2c.dev, of_fwnode_handle(node));
	/* The device's own node keeps it. */
	of_node_put(node);
	adapter->i2c.owner = THIS_MODULE;
	adapter->i2c.algo = &algorithm;
	adapter->i2c.quirks = &quirks;
	adapter->i2c.dev.parent = ld->dev;
	strscpy(adapter->i2c.name, wires == LARTVIO_DDC ? "lartvio DDC" : "lartvio",
		sizeof(adapter->i2c.name));
	return devm_i2c_add_adapter(ld->dev, &adapter->i2c);
}

/* Writes the kept registers again, a run of neighbours at a time. */
int lartvio_adapter_restore(struct lartvio_adapter *adapter)
{
	u8 bytes[1 + LARTVIO_KEPT_REGISTERS];
	struct i2c_msg msg = { .addr = adapter->kept_address, .buf = bytes };
	unsigned int first, end;
	int ret = 0;

	i2c_lock_bus(&adapter->i2c, I2C_LOCK_SEGMENT);
	for_each_set_bitrange(first, end, adapter->is_kept, LARTVIO_KEPT_REGISTERS) {
		bytes[0] = first;
		memcpy(bytes + 1, adapter->kept + first, end - first);
		msg.len = 1 + end - first;
		ret = min(__i2c_transfer(&adapter->i2c, &msg, 1), 0);
		if (ret)
			break;
	}
	i2c_unlock_bus(&adapter->i2c, I2C_LOCK_SEGMENT);
	return ret;
}
