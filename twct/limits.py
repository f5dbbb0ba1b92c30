"""Sizes past which twct refuses, before it allocates. The reference explains each."""

MAX_JOBS = 2_000_000
MAX_NUMBER = 10**100  # so that costs still fit a float when they are drawn or given to a solver
MIN_NUMBER_INVERSE = 10**50
MAX_LP_SIZE = 1_000_000  # rows plus columns
TIME_INDEXED_SIZE = 120_000  # past this, the named algorithms take their long-horizon LP
MAX_EXACT_SIZE = 200_000  # for `exact`: jobs times pools of machines times ticks
MAX_EXACT_COST = 10**9  # in whole units; past this a solver cannot tell neighbouring costs apart
MAX_INDEPENDENT_JOBS = 300  # for `exact` by the configuration LP, whatever the horizon
MAX_SEARCH_JOBS = 20  # for `exact`, whatever the numbers
MAX_DEEP_JOBS = 3_000  # for a certificate that follows all ancestors, which takes n² numbers
MAX_CHECK_STEPS = 30_000_000  # to check a certificate: jobs times its pieces, pools or sets
MAX_KNAPSACK_SETS = 250_000  # at one time, in that check; the configuration LP stops at 200,000
MAX_TRIAL_STEPS = 2_000_000  # for knapsacks whose size cannot be told beforehand; about two seconds
MAX_SPREAD = 10**9  # largest over least time, or weight, that a floating-point LP is sure to carry
MAX_FILE_BYTES = 500_000_000  # a workbook counts as unpacked
MAX_DIGITS = 1_000  # in one number
MAX_TITLE_ROWS = 100  # above a table's header
