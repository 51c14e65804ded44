NAME          newsvendor
OBJSENSE
    MAX
ROWS
 N  obj
 L  van
 L  loaf_stock@1
 L  cake_stock@1
 L  loaf_demand@1
 L  cake_demand@1
 L  loaf_stock@2
 L  cake_stock@2
 L  loaf_demand@2
 L  cake_demand@2
 L  loaf_stock@3
 L  cake_stock@3
 L  loaf_demand@3
 L  cake_demand@3
 L  loaf_stock@4
 L  cake_stock@4
 L  loaf_demand@4
 L  cake_demand@4
 L  loaf_stock@5
 L  cake_stock@5
 L  loaf_demand@5
 L  cake_demand@5
 L  loaf_stock@6
 L  cake_stock@6
 L  loaf_demand@6
 L  cake_demand@6
COLUMNS
    order_loaves obj    -1
    order_loaves van    1
    order_loaves loaf_stock@1 -1
    order_loaves loaf_stock@2 -1
    order_loaves loaf_stock@3 -1
    order_loaves loaf_stock@4 -1
    order_loaves loaf_stock@5 -1
    order_loaves loaf_stock@6 -1
    order_cakes obj     -3
    order_cakes van     2
    order_cakes cake_stock@1 -1
    order_cakes cake_stock@2 -1
    order_cakes cake_stock@3 -1
    order_cakes cake_stock@4 -1
    order_cakes cake_stock@5 -1
    order_cakes cake_stock@6 -1
    sell_loaves@1 obj   0.6
    sell_loaves@1 loaf_stock@1 1
    sell_loaves@1 loaf_demand@1 1
    sell_cakes@1 obj    0.75
    sell_cakes@1 cake_stock@1 1
    sell_cakes@1 cake_demand@1 1
    sell_loaves@2 obj   0.6
    sell_loaves@2 loaf_stock@2 1
    sell_loaves@2 loaf_demand@2 1
    sell_cakes@2 obj    0.75
    sell_cakes@2 cake_stock@2 1
    sell_cakes@2 cake_demand@2 1
    sell_loaves@3 obj   0.8
    sell_loaves@3 loaf_stock@3 1
    sell_loaves@3 loaf_demand@3 1
    sell_cakes@3 obj    1
    sell_cakes@3 cake_stock@3 1
    sell_cakes@3 cake_demand@3 1
    sell_loaves@4 obj   0.8
    sell_loaves@4 loaf_stock@4 1
    sell_loaves@4 loaf_demand@4 1
    sell_cakes@4 obj    1
    sell_cakes@4 cake_stock@4 1
    sell_cakes@4 cake_demand@4 1
    sell_loaves@5 obj   0.6
    sell_loaves@5 loaf_stock@5 1
    sell_loaves@5 loaf_demand@5 1
    sell_cakes@5 obj    0.75
    sell_cakes@5 cake_stock@5 1
    sell_cakes@5 cake_demand@5 1
    sell_loaves@6 obj   0.6
    sell_loaves@6 loaf_stock@6 1
    sell_loaves@6 loaf_demand@6 1
    sell_cakes@6 obj    0.75
    sell_cakes@6 cake_stock@6 1
    sell_cakes@6 cake_demand@6 1
RHS
    RHS       van       200
    RHS       loaf_demand@1 60
    RHS       cake_demand@1 10
    RHS       loaf_demand@2 60
    RHS       cake_demand@2 50
    RHS       loaf_demand@3 100
    RHS       cake_demand@3 10
    RHS       loaf_demand@4 100
    RHS       cake_demand@4 50
    RHS       loaf_demand@5 140
    RHS       cake_demand@5 10
    RHS       loaf_demand@6 140
    RHS       cake_demand@6 50
ENDATA
