"""`python -m patagium` is the `patagium` command."""

import sys

from patagium._command import main

sys.exit(main())
