"""`python -m scbproj`."""

from scbproj.cli.main import main

raise SystemExit(main())
