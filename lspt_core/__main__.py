"""`python -m lspt_core` is `lspt`."""

import sys

from .cli import main

sys.exit(main())
