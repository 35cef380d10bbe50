# 25% in intensive care, and 50% in the ward and among the seats of the hall. draw.py makes the image.
image: speed_mask.png
mode: scale
resolution: 0.05
origin: [-0.5, -0.5, 0]
negate: 0
occupied_thresh: 1.0
free_thresh: 0.0
