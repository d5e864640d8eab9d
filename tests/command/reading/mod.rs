//! Equations as papers print them.
