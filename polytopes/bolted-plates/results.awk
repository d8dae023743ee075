# From CalculiX's .dat file, under the whole load: the largest von Mises stress in the lower plate, and the
# widest opening between the plates.
/ for set / { set = $NF == 1 ? $(NF - 3) : ""; row = 0; next }
NF == 0 { next }
set == "BELOW" { below[row++] = $4 }
set == "ABOVE" {
    apart = $4 - below[row++]
    if (apart > opening) opening = apart
}
set == "LOWER" {
    square = (($3 - $4)^2 + ($4 - $5)^2 + ($5 - $3)^2) / 2 + 3 * ($6^2 + $7^2 + $8^2)
    if (square > most) most = square
}
END {
    if (set != "LOWER" || most == 0) {
        print "CalculiX did not reach the whole load" > "/dev/stderr"
        exit 1
    }
    printf "von_mises %.7g\nopening %.7g\n", sqrt(most), opening
}
