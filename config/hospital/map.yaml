# A hospital floor of 40 by 20 m, as Nav2's map server takes it. draw.py makes the image.
image: map.png
mode: trinary
resolution: 0.05
origin: [-0.5, -0.5, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
