from reserve1620.cli import main

raise SystemExit(main())
