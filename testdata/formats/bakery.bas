NAME          bakery
 XU bread     flour
 UL cake
 XL stock     balance
ENDATA
