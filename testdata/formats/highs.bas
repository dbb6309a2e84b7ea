HiGHS_basis_file v2
Valid
# Columns 4
bread 1
cake 2
stock 1
delivery 0
# Rows 3
flour 2
oven 1
balance 0
