// The program of the studies in this folder: BGP, every defence, and who has chosen a route through the thief.
import "../defences.sl".
import "../hijacked.sl".
