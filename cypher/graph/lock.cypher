// Take the lock $name until this transaction, which is never committed, ends.
CREATE (:SameasLock {sameas_id: $name})
