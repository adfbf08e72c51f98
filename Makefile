# Each target installs what is missing, and then calls plain cargo.
FRAMES ?= 1000
SEED ?= 0
STEP ?= 1

.PHONY: demo test lint soak bench mutants generated setup

demo:
	@scripts/setup build
	cargo run --locked -- loopback -o target/demo.png
	@echo "The picture is $(CURDIR)/target/demo.png"

setup:
	@scripts/setup test

test: setup
	cargo test --locked

lint: setup
	cargo fmt --all --check
	cargo clippy --locked --all-targets -- -D warnings

# To shard over N machines, give each STEP=N and its own SEED from 0 to N - 1.
soak: setup
	cargo run --locked --example soak -- $(FRAMES) $(SEED) $(STEP)

bench: setup
	cargo build --locked --bins --example bench
	cargo run --locked --example bench

mutants: setup
	scripts/mutants

generated: setup
	LARTVIO_REWRITE=1 cargo test --locked --test all generated_files
