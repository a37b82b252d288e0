from reserve1620.cli import console

raise SystemExit(console())
